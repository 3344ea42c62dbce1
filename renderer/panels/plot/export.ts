import { csvLine } from "../../../engine/util/csv";
import type { SeriesRange } from "../../../extensions-sdk/api";
import { download } from "../../ui/download";
import type { Entries } from "../time-axis/use-series";
import { FONT } from "./chart";
import type { Curves } from "./picture";
import type { Trace } from "./traces";

const LEGEND_ROW = 16;

/** Every sample in the range, not only those that are drawn. */
export async function saveSeries(
  traces: readonly Trace[],
  entries: Entries,
  xEntries: Entries,
  range: SeriesRange,
): Promise<void> {
  const header = ["series", "time", "elapsed", "value", ...(xEntries.some(Boolean) ? ["x"] : [])];
  const parts = traces.map(
    async ({ label }, index) =>
      (await entries[index]?.series.csv(range, label, xEntries[index]?.series)) ?? "",
  );
  download("plot.csv", new Blob([csvLine(header), ...(await Promise.all(parts))]));
}

export function saveCurves(traces: readonly Trace[], curves: Curves): void {
  const lines = traces.flatMap(({ label }, index) =>
    Array.from(curves[index]?.x ?? [], (x, at) => csvLine([label, x, curves[index]!.y[at]])),
  );
  download("plot.csv", csvLine(["series", "x", "value"]) + lines.join(""));
}

/** The panel's charts, under a legend. */
export async function savePicture(panel: HTMLElement, traces: readonly Trace[]): Promise<void> {
  const charts = [...panel.querySelectorAll("canvas")];
  const named = traces.filter(({ query, level }) => query ?? level !== undefined);
  const legendHeight = (named.length + 0.5) * LEGEND_ROW * devicePixelRatio;
  const height = charts.reduce((sum, chart) => sum + chart.height, legendHeight);
  const image = new OffscreenCanvas(charts[0]!.width, Math.ceil(height));
  const canvas = image.getContext("2d")!;
  const theme = getComputedStyle(panel);
  canvas.fillStyle = theme.getPropertyValue("--surface");
  canvas.fillRect(0, 0, image.width, image.height);
  let top = Math.round(legendHeight);
  for (const chart of charts) {
    canvas.drawImage(chart, 0, top);
    top += chart.height;
  }
  canvas.scale(devicePixelRatio, devicePixelRatio);
  canvas.font = FONT;
  named.forEach(({ label, color }, row) => {
    const baseline = (row + 1) * LEGEND_ROW;
    canvas.fillStyle = color;
    canvas.fillRect(10, baseline - 9, 10, 10);
    canvas.fillStyle = theme.getPropertyValue("--text");
    canvas.fillText(label, 26, baseline);
  });
  download("plot.png", await image.convertToBlob());
}
