import { useEffect, useRef, useState, type PointerEvent as ReactPointerEvent } from "react";
import { useStore, type StoreApi } from "zustand";

import type { Series, SeriesRange } from "../../../extensions-sdk/api";
import { trackDrag } from "../../ui/drag";
import { formatNumber } from "../../ui/format";
import { colorOf, labelOf, type PlotPath } from "./config";
import type { Cursors } from "./cursors";
import styles from "./Plot.module.css";
import { fractionOf, panned, valueAt, zoomed } from "./ranges";
import { useSamples } from "./use-samples";

const CLICK_SLOP = 3;
const ZOOM_PER_PIXEL = 0.002;

interface OverlayProps {
  readonly range: SeriesRange;
  readonly paths: readonly PlotPath[];
  readonly series: readonly (Series | undefined)[];
  readonly cursors: StoreApi<Cursors>;
  /** `undefined` shows everything again. */
  readonly onRange: (change: ((range: SeriesRange) => SeriesRange) | undefined) => void;
  readonly onHover: (time: number | undefined) => void;
  readonly onSeek: (time: number) => void;
}

/** Lies over the chart: takes the pointer, and shows the playhead and the hover values. */
export function Overlay({ range, paths, series, cursors, onRange, onHover, onSeek }: OverlayProps) {
  const element = useRef<HTMLDivElement>(null);
  const { playhead, preview } = useStore(cursors);
  const [hover, setHover] = useState<number>();
  const hoverTime = hover === undefined ? undefined : valueAt(range, hover);
  const samples = useSamples(series, hoverTime, "nearest");

  function fractionAt({ clientX }: { clientX: number }): number {
    const { left, width } = element.current!.getBoundingClientRect();
    return (clientX - left) / width;
  }

  // React's wheel listeners are passive, and so cannot keep Ctrl+wheel from zooming the page.
  useEffect(() => {
    const target = element.current!;
    function onWheel(event: WheelEvent): void {
      event.preventDefault();
      const fraction = fractionAt(event);
      const shift = event.deltaX / target.clientWidth;
      onRange((now) =>
        panned(zoomed(now, fraction, Math.exp(event.deltaY * ZOOM_PER_PIXEL)), shift),
      );
    }
    target.addEventListener("wheel", onWheel, { passive: false });
    return () => target.removeEventListener("wheel", onWheel);
  }, [onRange]);

  function onPointerDown(press: ReactPointerEvent): void {
    const grabbed = fractionAt(press);
    trackDrag(
      press,
      {
        move: (event) => onRange(() => panned(range, grabbed - fractionAt(event))),
        click: () => onSeek(valueAt(range, grabbed)),
      },
      CLICK_SLOP,
    );
  }

  function hoverAt(fraction: number | undefined): void {
    setHover(fraction);
    onHover(fraction === undefined ? undefined : valueAt(range, fraction));
  }

  const line = (time: number | undefined, className: string | undefined) =>
    time !== undefined && (
      <div className={className} style={{ left: `${fractionOf(range, time) * 100}%` }} />
    );

  return (
    <div
      ref={element}
      className={styles.overlay}
      data-testid="plot-area"
      onPointerDown={onPointerDown}
      onPointerMove={(event) => hoverAt(event.buttons ? undefined : fractionAt(event))}
      onPointerLeave={() => hoverAt(undefined)}
      onDoubleClick={() => onRange(undefined)}
    >
      {line(playhead, styles.playhead)}
      {line(hoverTime ?? preview, styles.preview)}
      {hover !== undefined && samples.some(Boolean) && (
        <div
          className={styles.tooltip}
          role="tooltip"
          style={
            hover < 0.5
              ? { left: `calc(${hover * 100}% + 12px)` }
              : { right: `calc(${100 - hover * 100}% + 12px)` }
          }
        >
          {paths.map((path, index) => {
            const sample = samples[index];
            return (
              sample && (
                <div key={index}>
                  <i style={{ color: colorOf(path, index) }} />
                  <span>
                    <bdi>{labelOf(path, index)}</bdi>
                  </span>
                  <b>{formatNumber(sample.value, 7)}</b>
                  <small>{formatNumber(sample.time, 9)} s</small>
                </div>
              )
            );
          })}
        </div>
      )}
    </div>
  );
}
