import { readFileSync } from "node:fs";

import { expect, layoutOf } from "./app";

/** A layout of rows, each from `{ [panel id]: config }`. */
export function gridOf(...rows) {
  const layout = rows
    .map((row) => layoutOf(row).layout)
    .reduceRight((second, first, index) => ({
      direction: "column",
      first,
      second,
      splitPercentage: 100 / (rows.length - index),
    }));
  return { configById: Object.assign({}, ...rows), layout };
}

export const panelById = (app, id) => app.page.locator(`[data-panel-id="${id}"]`);

/** Opens a panel's settings, and gives the sidebar. */
export async function settingsOf(app, panel) {
  await panel.getByLabel("Settings", { exact: true }).click();
  return await app.sidebar("Panel settings");
}

/** The lines of the CSV file that a plot exports. */
export async function exportedCsv(app, plot) {
  await expect(plot.getByTestId("chart")).toHaveAttribute("aria-busy", "false");
  const path = await app.download(() => app.menu(plot.getByLabel("Export the plot"), "CSV"));
  return readFileSync(path, "utf8").trim().split("\n");
}
