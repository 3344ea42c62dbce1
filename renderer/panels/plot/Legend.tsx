import { CircleAlert, X } from "lucide-react";
import { useStore, type StoreApi } from "zustand";

import type { Series, SeriesStatus } from "../../../extensions-sdk/api";
import { IconButton } from "../../ui/Button";
import { formatNumber, plural } from "../../ui/format";
import { colorOf, labelOf, type PlotPath } from "./config";
import type { Cursors } from "./cursors";
import styles from "./Plot.module.css";
import { useSamples } from "./use-samples";

interface LegendProps {
  readonly paths: readonly PlotPath[];
  readonly series: readonly (Series | undefined)[];
  readonly statuses: readonly (SeriesStatus | undefined)[];
  readonly cursors: StoreApi<Cursors>;
  readonly onChange: (paths: PlotPath[]) => void;
}

/** Shows each series' value under the pointer, or else at the playhead. */
export function Legend({ paths, series, statuses, cursors, onChange }: LegendProps) {
  const { playhead, preview } = useStore(cursors);
  const samples = useSamples(
    series,
    preview ?? playhead,
    preview === undefined ? "previous" : "nearest",
  );
  return (
    <ul className={styles.legend} aria-label="Legend">
      {paths.map((path, index) => {
        const label = labelOf(path, index);
        const status = statuses[index];
        const sample = samples[index];
        return (
          <li key={index} title={status?.error ?? (status && plural(status.sampleCount, "sample"))}>
            <button
              type="button"
              className={styles.series}
              aria-pressed={path.enabled}
              onClick={() => onChange(paths.with(index, { ...path, enabled: !path.enabled }))}
            >
              <i style={{ color: colorOf(path, index) }} />
              <span>{label}</span>
            </button>
            {status?.error ? (
              <CircleAlert
                className={styles.fault}
                role="img"
                aria-hidden={false}
                aria-label={status.error}
              />
            ) : (
              <span className={styles.value}>{sample && formatNumber(sample.value)}</span>
            )}
            <IconButton
              icon={X}
              label={`Remove ${label}`}
              onClick={() => onChange(paths.toSpliced(index, 1))}
            />
          </li>
        );
      })}
    </ul>
  );
}
