import { Info } from "lucide-react";
import * as z from "zod";

import { quoteTopic } from "../../../engine/paths/parse";
import { fromTime, secondsBetween, toSeconds } from "../../../engine/time";
import type { SettingsTreeFields } from "../../../extensions-sdk/api";
import { classes } from "../../ui/classes";
import { EmptyState } from "../../ui/EmptyState";
import { formatCount, formatDateTime, formatDuration, formatNumber } from "../../ui/format";
import { LongList } from "../../ui/LongList";
import { draggablePath } from "../../ui/path-drag";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import rowStyles from "../../ui/rows.module.css";
import { choiceField, flagField, flatSettings } from "../../ui/settings";
import styles from "./SourceInfo.module.css";

const ROW_HEIGHT = 24;
const MIN_WIDTH = 380;

const configSchema = z.object({
  sortBy: z.enum(["name", "schemaName", "count"]).catch("name"),
  showEmptyTopics: z.boolean().catch(true),
});

function SourceInfo({ context }: PanelProps) {
  const [{ sortBy, showEmptyTopics }, change] = useConfig(context, configSchema);
  const {
    source,
    topics = [],
    startTime,
    endTime,
  } = useRenderState(context, ["source", "topics", "startTime", "endTime"]);
  const settings: SettingsTreeFields = {
    sortBy: choiceField("Sort by", sortBy, {
      name: "Topic",
      schemaName: "Schema",
      count: "Messages",
    }),
    showEmptyTopics: flagField("Empty topics", showEmptyTopics),
  };
  useSettingsTree(context, flatSettings(settings, change));
  if (!source) {
    return (
      <EmptyState icon={Info} title="No data">
        Open a recording or a connection to see what it holds.
      </EmptyState>
    );
  }

  const [start, end] = [startTime, endTime].map((time) => time && toSeconds(fromTime(time)));
  const seconds = startTime && endTime ? secondsBetween(startTime, endTime) : 0;
  const rows = topics
    .map((topic) => ({ ...topic, count: source.messageCounts.get(topic.name) ?? 0 }))
    .filter(({ count }) => showEmptyTopics || source.isLive || count > 0)
    .sort((a, b) => (sortBy === "count" ? b.count - a.count : a[sortBy].localeCompare(b[sortBy])));
  const facts = Object.entries({
    Source: source.name,
    "Compared with": source.comparison?.name,
    Start: start === undefined ? undefined : formatDateTime(start),
    End: end === undefined ? undefined : formatDateTime(end),
    Duration: formatDuration(seconds),
  }).filter(([, text]) => text);

  function row({ name, schemaName, count }: (typeof rows)[number]) {
    return (
      <div
        className={classes(rowStyles.row, styles.columns)}
        role="row"
        {...draggablePath({ topic: name, path: quoteTopic(name) })}
      >
        <div role="cell" title={name}>
          {name}
        </div>
        <div role="cell" title={schemaName} className={rowStyles.muted}>
          {schemaName}
        </div>
        <div role="cell">{source?.isLive && count === 0 ? "–" : formatCount(count)}</div>
        <div role="cell">
          {count > 1 && seconds > 0 ? `${formatNumber((count - 1) / seconds, 3)} Hz` : "–"}
        </div>
      </div>
    );
  }

  return (
    <>
      <dl className={styles.facts}>
        {facts.map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
      <LongList
        role="table"
        aria-label="Topics of the source"
        count={rows.length}
        rowHeight={ROW_HEIGHT}
        minWidth={MIN_WIDTH}
        header={
          <div className={classes(rowStyles.row, rowStyles.heading, styles.columns)} role="row">
            {["Topic", "Schema", "Messages", "Rate"].map((heading) => (
              <div key={heading} role="columnheader">
                {heading}
              </div>
            ))}
          </div>
        }
      >
        {(index) => row(rows[index]!)}
      </LongList>
    </>
  );
}

export const initPanel = reactPanel(SourceInfo);
