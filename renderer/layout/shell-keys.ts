// Some keys in a panel's config belong to the shell. The panel neither sees nor sets them.
import type { PanelConfig } from "./model";

const TITLE_KEY = "foxglovePanelTitle";
const TITLE_KEYS = [TITLE_KEY, "lichtblickPanelTitle"];
export const CONVERTER_SETTINGS_KEY = "sightlineConverterSettings";

function without(config: PanelConfig, keys: readonly string[]): PanelConfig {
  return Object.fromEntries(Object.entries(config).filter(([key]) => !keys.includes(key)));
}

export function panelState(config: PanelConfig): PanelConfig {
  return without(config, [...TITLE_KEYS, CONVERTER_SETTINGS_KEY]);
}

export function customTitle(config: PanelConfig): string | undefined {
  const title = TITLE_KEYS.map((key) => config[key]).find(Boolean);
  return typeof title === "string" ? title : undefined;
}

export function withTitle(config: PanelConfig, title: string): PanelConfig {
  return { ...without(config, TITLE_KEYS), ...(title && { [TITLE_KEY]: title }) };
}
