import "uplot/dist/uPlot.min.css";

import uPlot from "uplot";

import type { SeriesRange } from "../../../extensions-sdk/api";
import { formatNumber } from "../../ui/format";
import type { Size } from "../../ui/use-size";
import { fractionOf } from "../time-axis/ranges";
import { drawLine, type Line } from "./draw-line";
import { Raster } from "./raster";

export interface Picture {
  readonly x: SeriesRange;
  readonly left: SeriesRange;
  /** Absent where no line uses the second axis. */
  readonly right?: SeriesRange;
  readonly lines: readonly Line[];
  readonly xUnit: string;
  readonly hasXLabels: boolean;
  readonly hasYLabels: boolean;
}

export const FONT = "11px Inter, sans-serif";
const DIGIT_WIDTH = 6.6;
const MARGIN = 16;

/** Axes and grid by uPlot. The lines are ours, since each has times of its own. */
export class Chart {
  readonly #plot: uPlot;
  readonly #raster = new Raster();
  #frame = 0;
  #picture: Picture | undefined;

  constructor(parent: HTMLElement) {
    const themed = (name: string) => () => getComputedStyle(parent).getPropertyValue(name);
    const axis = (isLabelled: () => unknown, unit = () => ""): uPlot.Axis => ({
      font: FONT,
      stroke: themed("--text-muted"),
      grid: { stroke: themed("--border"), width: 1 },
      ticks: { show: false },
      gap: 4,
      space: (_plot, _axis, _min, _max, length) => Math.min(30, length / 4),
      values: (_plot, ticks) =>
        ticks.map((tick) => (isLabelled() ? formatNumber(tick, 12) + unit() : "")),
      size: (_plot, labels: string[] | null) =>
        isLabelled()
          ? 12 + DIGIT_WIDTH * Math.max(3, ...(labels ?? []).map(({ length }) => length))
          : MARGIN,
    });
    const exact: uPlot.Scale = { auto: false, range: (_plot, min, max) => [min, max] };
    const hasXLabels = () => this.#picture?.hasXLabels;
    const hasYLabels = () => this.#picture?.hasYLabels;
    this.#plot = new uPlot(
      {
        width: 0,
        height: 0,
        padding: [10, 0, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: { x: { time: false, auto: false }, y: exact, right: exact },
        series: [{}, { show: false }, { show: false, scale: "right" }],
        axes: [
          {
            ...axis(hasXLabels, () => this.#picture?.xUnit ?? ""),
            size: () => (hasXLabels() ? 22 : 8),
            space: 80,
          },
          axis(hasYLabels),
          {
            ...axis(() => hasYLabels() && this.#picture?.right),
            scale: "right",
            // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- uPlot's enum is only a type
            side: 1,
            grid: { show: false },
          },
        ],
        hooks: { draw: [() => this.#drawLines()] },
      },
      [[], [], []],
      parent,
    );
    // A crash of the GPU process leaves the canvas blank.
    this.#plot.ctx.canvas.addEventListener("contextrestored", () => {
      const { width, height } = this.#plot;
      if (this.#picture) this.#drawNow(this.#picture, { width, height });
    });
  }

  /** Covers the area within the axes exactly. */
  get overlay(): HTMLElement {
    return this.#plot.over;
  }

  /** Of the pictures that come within a frame, only the last is drawn. */
  draw(picture: Picture, size: Size): void {
    cancelAnimationFrame(this.#frame);
    const isResized = size.width !== this.#plot.width || size.height !== this.#plot.height;
    if (isResized) this.#drawNow(picture, size);
    else this.#frame = requestAnimationFrame(() => this.#drawNow(picture));
  }

  destroy(): void {
    cancelAnimationFrame(this.#frame);
    this.#plot.destroy();
  }

  #drawNow(picture: Picture, size?: Size): void {
    const plot = this.#plot;
    const { x, left, right = left } = (this.#picture = picture);
    plot.batch(() => {
      if (size) plot.setSize(size);
      for (const [scale, { start, end }] of Object.entries({ x, y: left, right }))
        plot.setScale(scale, { min: start, max: end });
      plot.redraw(false, true);
    });
  }

  #drawLines(): void {
    const [picture, raster] = [this.#picture, this.#raster];
    const { left, top, width, height } = this.#plot.bbox;
    if (!picture || !(width >= 1 && height >= 1)) return;
    raster.clear(Math.ceil(width), Math.ceil(height));
    const toX = (x: number) => width * fractionOf(picture.x, x);
    const strokes = picture.lines.map((line) => {
      const range = picture[line.axis] ?? picture.left;
      const toY = (y: number) => height * (1 - fractionOf(range, y));
      return drawLine(raster, line, { toX, toY, width });
    });
    raster.flush();
    for (const stroke of strokes) stroke();
    this.#plot.ctx.drawImage(raster.canvas.canvas, Math.round(left), Math.round(top));
  }
}
