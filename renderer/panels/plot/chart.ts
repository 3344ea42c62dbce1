import "uplot/dist/uPlot.min.css";

import uPlot from "uplot";

import type { SeriesRange } from "../../../extensions-sdk/api";
import { formatNumber } from "../../ui/format";
import { drawLine, type Line } from "./draw-line";

export interface Picture {
  readonly x: SeriesRange;
  readonly y: SeriesRange;
  readonly lines: readonly Line[];
}

const FONT = "11px Inter, sans-serif";
const DIGIT_WIDTH = 6.6;

/** Axes and grid by uPlot. The lines are ours, since each has times of its own. */
export class Chart {
  readonly #plot: uPlot;
  #lines: readonly Line[] = [];

  constructor(parent: HTMLElement) {
    const themed = (name: string) => () => getComputedStyle(parent).getPropertyValue(name);
    const axis = (unit: string): uPlot.Axis => ({
      font: FONT,
      stroke: themed("--text-muted"),
      grid: { stroke: themed("--border"), width: 1 },
      ticks: { show: false },
      gap: 4,
      values: (_plot, ticks) => ticks.map((tick) => formatNumber(tick, 12) + unit),
    });
    const widestLabel = (_plot: uPlot, labels: string[] | null) =>
      12 + DIGIT_WIDTH * Math.max(3, ...(labels ?? []).map(({ length }) => length));
    this.#plot = new uPlot(
      {
        width: 0,
        height: 0,
        padding: [10, 16, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: {
          x: { time: false, auto: false },
          y: { auto: false, range: (_plot, min, max) => [min, max] },
        },
        series: [{}, { show: false }],
        axes: [
          { ...axis(" s"), size: 22, space: 80 },
          { ...axis(""), size: widestLabel },
        ],
        hooks: { draw: [() => this.#drawLines()] },
      },
      [[], []],
      parent,
    );
  }

  /** Covers the area within the axes exactly. */
  get overlay(): HTMLElement {
    return this.#plot.over;
  }

  draw({ x, y, lines }: Picture, size: { width: number; height: number }): void {
    const plot = this.#plot;
    this.#lines = lines;
    plot.batch(() => {
      if (size.width !== plot.width || size.height !== plot.height) plot.setSize(size);
      plot.setScale("x", { min: x.start, max: x.end });
      plot.setScale("y", { min: y.start, max: y.end });
      plot.redraw(false, true);
    });
  }

  destroy(): void {
    this.#plot.destroy();
  }

  #drawLines(): void {
    const { ctx: canvas, bbox } = this.#plot;
    canvas.save();
    canvas.beginPath();
    canvas.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    canvas.clip();
    const toX = (time: number) => this.#plot.valToPos(time, "x", true);
    const toY = (value: number) => this.#plot.valToPos(value, "y", true);
    for (const line of this.#lines) drawLine(canvas, line, { toX, toY, width: bbox.width });
    canvas.restore();
  }
}
