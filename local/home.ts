import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** The folder that holds all saved state. Each such folder is an app instance of its own. */
export function homeFolder(): string {
  const { SIGHTLINE_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (SIGHTLINE_HOME) return resolve(SIGHTLINE_HOME);
  if (process.platform === "win32" && APPDATA) return join(APPDATA, "Sightline");
  if (process.platform === "darwin")
    return join(homedir(), "Library/Application Support/Sightline");
  return join(XDG_CONFIG_HOME || join(homedir(), ".config"), "sightline");
}
