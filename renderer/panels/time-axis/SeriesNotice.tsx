import { CircleAlert, ClockAlert, Replace } from "lucide-react";

import { topicOfPath, withTopic } from "../../../engine/paths/parse";
import { topicsFitting } from "../../../engine/paths/suggest";
import type { RenderState, SeriesStatus } from "../../../extensions-sdk/api";
import { IconButton } from "../../ui/Button";
import { EMPTY_MAP } from "../../ui/empty-map";
import { formatCount } from "../../ui/format";
import { Menu } from "../../ui/Menu";
import { skipNote, stampNote } from "./config";
import styles from "./Overlay.module.css";

/** Moves a path to the chosen topic if it was on the lost one, and leaves any other as it is. */
export type Remap = <Path extends { value: string }>(path: Path) => Path;

export interface Remapping extends Pick<RenderState, "topicTypes" | "variables"> {
  readonly onRemap: (remap: Remap) => void;
}

interface SeriesNoticeProps extends Remapping {
  readonly path: string;
  readonly status: Pick<SeriesStatus, "error" | "unstampedCount" | "malformedCount"> | undefined;
}

/** Marks a series that gives nothing, and offers other topics for it; or one with faulty messages. */
export function SeriesNotice(props: SeriesNoticeProps) {
  const { path, status, topicTypes = EMPTY_MAP, variables = EMPTY_MAP, onRemap } = props;
  const skipped = skipNote(status);
  const note = status?.error ?? [skipped, stampNote(status)].filter(Boolean).join(". ");
  if (!note) return undefined;
  const lost = topicOfPath(path);
  function entries() {
    const fitting = topicsFitting(path, topicTypes, variables);
    return [
      { heading: fitting.length > 0 ? `Instead of ${lost}, use` : "No other topic has this field" },
      ...fitting.map((topic) => ({
        label: topic,
        onSelect: () =>
          onRemap((each) =>
            topicOfPath(each.value) === lost
              ? { ...each, value: withTopic(each.value, topic) }
              : each,
          ),
      })),
    ];
  }
  const Icon = (status?.error ?? skipped) ? CircleAlert : ClockAlert;
  return (
    <span className={styles.notice} data-failed={status?.error && ""} title={note}>
      <Icon role="img" aria-hidden={false} aria-label={note} />
      {!status?.error &&
        (skipped ? `${formatCount(status?.malformedCount ?? 0)} skipped` : "log time")}
      {status?.error && lost && (
        <Menu entries={entries}>
          <IconButton icon={Replace} label="Use another topic" />
        </Menu>
      )}
    </span>
  );
}
