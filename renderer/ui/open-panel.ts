import { getField } from "../../engine/util/values";
import type { PanelExtensionContext } from "../../extensions-sdk/api";

/** Changes the neighbouring panel of a type, or else opens one. */
export function openPanel(
  context: PanelExtensionContext,
  type: string,
  getState: (existing: unknown) => object,
): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- only for extensions' panels
  context.layout.addPanel({ position: "sibling", type, updateIfExists: true, getState });
}

export function plotPath(context: PanelExtensionContext, value: string, convertTo?: string): void {
  openPanel(context, "Plot", (existing) => {
    const saved = getField(existing, "paths");
    const paths: unknown[] = Array.isArray(saved) ? saved : [];
    const isPlotted = paths.some((path) => getField(path, "value") === value);
    return {
      paths: isPlotted
        ? paths
        : [...paths, { value, convertTo, enabled: true, timestampMethod: "receiveTime" }],
    };
  });
}
