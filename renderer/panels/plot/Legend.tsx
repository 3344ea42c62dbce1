import { X } from "lucide-react";
import { useStore, type StoreApi } from "zustand";

import type { SeriesStatus } from "../../../extensions-sdk/api";
import { IconButton } from "../../ui/Button";
import { formatNumber, plural } from "../../ui/format";
import type { Cursors } from "../time-axis/cursors";
import { SeriesNotice, type Remapping } from "../time-axis/SeriesNotice";
import { Swatch } from "../time-axis/Tooltip";
import { useSamples, type Entries } from "../time-axis/use-series";
import type { PlotPath } from "./config";
import styles from "./Plot.module.css";
import type { Trace } from "./traces";

interface LegendProps {
  readonly paths: readonly PlotPath[];
  readonly traces: readonly Trace[];
  readonly entries: Entries;
  readonly statuses: readonly (SeriesStatus | undefined)[];
  readonly cursors: StoreApi<Cursors>;
  readonly remapping: Remapping;
  readonly onChange: (paths: PlotPath[]) => void;
}

/** Shows each series' value under the pointer, or else at the playhead. */
export function Legend(props: LegendProps) {
  const { paths, traces, entries, statuses, cursors, remapping, onChange } = props;
  const { playhead, preview } = useStore(cursors);
  const pick = preview === undefined ? "previous" : "nearest";
  const samples = useSamples(entries, preview ?? playhead, pick);
  return (
    <ul className={styles.legend} aria-label="Legend">
      {traces.map(({ index, label, color, axis, isTwin }, at) => {
        const [path, status, sample] = [paths[index]!, statuses[at], samples[at]];
        return (
          <li key={at} title={status?.error ?? (status && plural(status.sampleCount, "sample"))}>
            <button
              type="button"
              className={styles.series}
              aria-pressed={path.enabled}
              onClick={() => onChange(paths.with(index, { ...path, enabled: !path.enabled }))}
            >
              <Swatch color={color} />
              <span>{label}</span>
              {axis === "right" && <small>right</small>}
            </button>
            <SeriesNotice path={path.value} status={status} {...remapping} />
            {!status?.error && (
              <span className={styles.value}>{sample && formatNumber(sample.value)}</span>
            )}
            {!isTwin && (
              <IconButton
                icon={X}
                className={styles.remove}
                label={`Remove ${label}`}
                onClick={() => onChange(paths.toSpliced(index, 1))}
              />
            )}
          </li>
        );
      })}
    </ul>
  );
}
