import * as z from "zod";
import { create } from "zustand";

import { main } from "../main-process";
import { saveDocument } from "./saving";

const settingsSchema = z.looseObject({
  theme: z.enum(["system", "dark", "light"]).catch("system"),
  timeFormat: z.enum(["elapsed", "clock", "seconds"]).catch("elapsed"),
  layoutId: z.string().optional().catch(undefined),
  /** The open tab; empty while the sidebar is closed. */
  sidebar: z.string().catch("topics"),
  sidebarWidth: z.number().catch(300),
  loops: z.boolean().catch(false),
});
export type Settings = z.infer<typeof settingsSchema>;

export const useSettings = create<Settings>(() => settingsSchema.parse({}));

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
export const useColorScheme = create<{ colorScheme: "dark" | "light" }>(() => ({
  colorScheme: "dark",
}));

export async function loadSettings(): Promise<void> {
  useSettings.setState(settingsSchema.parse((await main.readDocument("settings")) ?? {}));
  systemIsDark.addEventListener("change", applyTheme);
  applyTheme();
}

export function changeSettings(change: Partial<Settings>): void {
  useSettings.setState(change);
  saveDocument("settings", useSettings.getState());
  if (change.theme) applyTheme();
}

function applyTheme(): void {
  const { theme } = useSettings.getState();
  const systemScheme = systemIsDark.matches ? "dark" : "light";
  const colorScheme = theme === "system" ? systemScheme : theme;
  document.documentElement.dataset.colorMode = colorScheme;
  useColorScheme.setState({ colorScheme });
  // This drives `prefers-color-scheme` in extensions' frames, and the native menus.
  void main.setTheme(theme);
}
