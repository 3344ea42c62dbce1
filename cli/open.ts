import { spawn } from "node:child_process";
import { once } from "node:events";
import { access } from "node:fs/promises";
import { resolve } from "node:path";

import type { Command } from "commander";

import { isLiveAddress, parseLiveAddress } from "../engine/live/address";
import { isUrl } from "../engine/source/http-source";
import { describeFileError } from "../local/file-errors";
import { resolveInputs } from "../local/inputs";
import { prepareElectron, sandboxFlags } from "../scripts/setup/electron.js";
import { hasDisplay } from "../scripts/setup/system-packages.js";
import { PACKAGE_ROOT } from "./package-root";

export function addOpen(program: Command): void {
  program
    .command("open", { isDefault: true })
    .description("Start the app")
    .usage("[input...] [--layout <file>] [-- <chromium flags>]")
    .argument("[input...]", "recordings, read as one, or a robot's address such as ws://robot:8765")
    .option("--layout <file>", "import this layout and show it")
    .action(async (operands: string[], { layout }: { layout?: string }) => {
      const separator = process.argv.indexOf("--");
      const flags = separator < 0 ? [] : process.argv.slice(separator + 1);
      // `npm start` runs in the checkout, but the user typed paths from where they were.
      const { npm_lifecycle_event, INIT_CWD } = process.env;
      if (npm_lifecycle_event === "start" && INIT_CWD) process.chdir(INIT_CWD);

      const inputs = operands.slice(0, operands.length - flags.length);
      await checkInputs(inputs);
      if (layout) await checkLayout(layout);
      if (!hasDisplay()) throw noDisplay(program);
      await runApp([
        ...flags,
        ...(layout ? [`--layout=${resolve(layout)}`] : []),
        ...inputs.map((input) => (isUrl(input) || isLiveAddress(input) ? input : resolve(input))),
      ]);
    });
}

async function checkInputs(inputs: readonly string[]): Promise<void> {
  const address = inputs.find(isLiveAddress);
  if (address === undefined) await resolveInputs(inputs);
  else if (inputs.length > 1) throw new Error(`${address} cannot be opened with other inputs`);
  else parseLiveAddress(address);
}

async function checkLayout(path: string): Promise<void> {
  await access(path).catch((error: unknown) => {
    throw new Error(`Cannot import ${path}: ${describeFileError(error)}`);
  });
}

function noDisplay(program: Command): Error {
  const others = program.commands.map((command) => command.name()).filter((it) => it !== "open");
  return new Error(
    `There is no display to open the app on. These commands need none: ${others.join(", ")}`,
  );
}

async function runApp(args: readonly string[]): Promise<void> {
  const electron = await prepareElectron(PACKAGE_ROOT);
  // Terminals inside Electron-based editors set this, and it would make Electron a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const app = spawn(electron, [PACKAGE_ROOT, ...sandboxFlags(), ...args], {
    stdio: "inherit",
    env,
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => app.kill("SIGTERM"));
  }
  const [code] = (await once(app, "exit")) as [number | null];
  process.exitCode = code ?? 1;
}
