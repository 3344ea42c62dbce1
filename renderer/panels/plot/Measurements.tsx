import { useCallback, type PointerEvent } from "react";

import { clamp } from "../../../engine/util/numbers";
import type { Series, SeriesRange } from "../../../extensions-sdk/api";
import { trackDrag } from "../../ui/drag";
import { formatNumber } from "../../ui/format";
import { fractionOf, percentOf, valueAt } from "../time-axis/ranges";
import { Swatch } from "../time-axis/Tooltip";
import { useAnswers, useSamples } from "../time-axis/use-series";
import styles from "./Plot.module.css";
import type { TimeSeriesProps } from "./TimeChart";

/** The times of cursors A and B. */
export type Rulers = readonly [number, number];

const KEY_STEP = 0.005;
const shown = (value: number | undefined) => (value === undefined ? "–" : formatNumber(value));

interface RulerHandlesProps {
  readonly rulers: Rulers;
  readonly range: SeriesRange;
  readonly onChange: (rulers: Rulers) => void;
}

/** The two cursors, to be dragged or moved with the arrow keys. */
export function RulerHandles({ rulers, range, onChange }: RulerHandlesProps) {
  return rulers.map((time, index) => {
    const name = index === 0 ? "A" : "B";
    function moveTo(fraction: number): void {
      const moved = valueAt(range, clamp(fraction, 0, 1));
      onChange(index === 0 ? [moved, rulers[1]] : [rulers[0], moved]);
    }
    function onPointerDown(press: PointerEvent): void {
      press.stopPropagation();
      const { left, width } = press.currentTarget.parentElement!.getBoundingClientRect();
      trackDrag(press, { move: ({ clientX }) => moveTo((clientX - left) / width) });
    }
    return (
      <div
        key={name}
        className={styles.ruler}
        style={{ left: percentOf(range, time) }}
        role="slider"
        tabIndex={0}
        aria-label={`Cursor ${name}`}
        aria-valuemin={range.start}
        aria-valuemax={range.end}
        aria-valuenow={time}
        onPointerDown={onPointerDown}
        onKeyDown={(event) => {
          const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
          if (!direction) return;
          event.preventDefault();
          event.stopPropagation();
          moveTo(fractionOf(range, time) + direction * KEY_STEP);
        }}
      >
        <span>{name}</span>
      </div>
    );
  });
}

interface MeasurementsProps extends TimeSeriesProps {
  readonly rulers: Rulers | undefined;
  readonly hasStatistics: boolean;
}

/** Each series' values at the cursors, and its statistics in the visible range. */
export function Measurements({ traces, entries, axis, rulers, hasStatistics }: MeasurementsProps) {
  const atA = useSamples(entries, rulers?.[0], "previous");
  const atB = useSamples(entries, rulers?.[1], "previous");
  const ask = useCallback(
    (series: Series) => (hasStatistics ? series.statistics(axis.range) : undefined),
    [axis.range, hasStatistics],
  );
  const statistics = useAnswers(entries, ask).answers;
  const headings = [
    ...(rulers ? ["A", "B", "B − A"] : []),
    ...(hasStatistics ? ["Min", "Max", "Mean", "Deviation", "Samples"] : []),
  ];
  function valuesOf(index: number) {
    const [a, b, all] = [atA[index], atB[index], statistics[index]];
    return [
      ...(rulers ? [a?.value, b?.value, a && b && b.value - a.value] : []),
      ...(hasStatistics ? [all?.min, all?.max, all?.mean, all?.deviation, all?.count] : []),
    ];
  }
  const cells = (values: readonly (number | undefined)[]) =>
    values.map((value, at) => <td key={at}>{shown(value)}</td>);
  return (
    <div className={styles.measurements} tabIndex={0}>
      <table aria-label="Measurements">
        <thead>
          <tr>
            {["Series", ...headings].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rulers && (
            <tr>
              <th scope="row">Time (s)</th>
              {cells([...rulers, rulers[1] - rulers[0]])}
            </tr>
          )}
          {traces.map(
            ({ label, color, query }, index) =>
              query && (
                <tr key={index}>
                  <th scope="row" title={label}>
                    <Swatch color={color} /> {label}
                  </th>
                  {cells(valuesOf(index))}
                </tr>
              ),
          )}
        </tbody>
      </table>
    </div>
  );
}
