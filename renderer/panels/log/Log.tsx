import { ArrowDownToLine, Funnel, ScrollText } from "lucide-react";
import { useState } from "react";
import * as z from "zod";

import { fromTime, toSeconds } from "../../../engine/time";
import type { SettingsTreeFields } from "../../../extensions-sdk/api";
import { IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { formatCount, formatDuration, plural } from "../../ui/format";
import { SearchInput } from "../../ui/inputs";
import { LevelSelect } from "../../ui/LevelSelect";
import { LongList } from "../../ui/LongList";
import { Menu } from "../../ui/Menu";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { usePathDrop } from "../../ui/path-drag";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { flatSettings, optionalText, topicField } from "../../ui/settings";
import { topicsWith } from "../../ui/topic-choice";
import styles from "./Log.module.css";
import { LEVEL_NAMES, LOG_SCHEMAS } from "./read-line";
import { useLines } from "./use-lines";

const ROW_HEIGHT = 20;
const MOST_NODES_LISTED = 300;
const LEVEL_OPTIONS = ["All levels", "Info and up", "Warn and up", "Error and up", "Fatal"].map(
  (label, index) => ({ label, value: index + 1 }),
);

const configSchema = z.object({
  topicToRender: optionalText,
  minLogLevel: z.int().min(1).max(5).catch(1),
  searchTerms: z.array(z.string()).catch([]),
  nameFilter: z.record(z.string(), z.looseObject({ visible: z.boolean().catch(true) })).catch({}),
});

function Log({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { topicToRender, minLogLevel, searchTerms, nameFilter } = config;
  const { topics, source, startTime, currentTime } = useRenderState(context, [
    "topics",
    "source",
    "startTime",
    "currentTime",
  ]);
  const choices = topicsWith(topics, LOG_SCHEMAS);
  const chosen = choices.find(({ topic }) => topic === topicToRender) ?? choices[0];
  const hiddenNodes = Object.keys(nameFilter).filter((name) => !nameFilter[name]!.visible);
  const { selection, isBusy } = useLines(context, chosen ?? {}, source?.isLive ?? false, {
    minLevel: minLogLevel,
    hiddenNodes,
    terms: searchTerms.map((term) => term.trim()).filter(Boolean),
  });
  const { lines, rows } = selection;
  const [follows, setFollows] = useState(true);
  const [picked, setPicked] = useState<{ of: typeof lines; line: number }>();

  usePathDrop(context.panelElement, ({ topic }) => {
    if (choices.some((choice) => choice.topic === topic)) change({ topicToRender: topic });
  });
  const settings: SettingsTreeFields = {
    topicToRender: topicField(
      chosen?.topic,
      choices.map(({ topic }) => topic),
    ),
    minLogLevel: {
      label: "Show",
      input: "select",
      value: minLogLevel,
      options: LEVEL_OPTIONS,
    },
  };
  useSettingsTree(context, flatSettings(settings, change));

  if (!chosen) {
    return (
      <EmptyState icon={ScrollText} title="No logs">
        Open data that has a foxglove.Log, ROS 1 or ROS 2 log topic.
      </EmptyState>
    );
  }

  const show = (names: readonly string[], visible: boolean) =>
    change({
      nameFilter: {
        ...nameFilter,
        ...Object.fromEntries(names.map((name) => [name, { visible }])),
      },
    });
  const nodeMenu = () => [
    { label: "Show all nodes", onSelect: () => change({ nameFilter: {} }) },
    { label: "Hide all nodes", onSelect: () => show(lines.nodes, false) },
    "separator" as const,
    ...lines.nodes
      .toSorted()
      .slice(0, MOST_NODES_LISTED)
      .map((name) => ({
        label: name || "(no name)",
        checked: !hiddenNodes.includes(name),
        onSelect: () => show([name], hiddenNodes.includes(name)),
      })),
  ];
  const pastRows = currentTime ? selection.rowsThrough(currentTime) : 0;
  const origin = startTime ? fromTime(startTime) : 0n;
  const total = lines.end - lines.first;
  const detailed = picked?.of === lines && picked.line >= lines.first ? picked.line : undefined;

  function row(index: number) {
    const line = rows[index]!;
    const level = LEVEL_NAMES[lines.level(line)];
    function pick(): void {
      setPicked(line === detailed ? undefined : { of: lines, line });
      context.seekPlayback?.(lines.time(line));
    }
    return (
      <div className={styles.item} role="listitem">
        <button
          type="button"
          className={styles.line}
          data-level={level}
          data-ahead={index >= pastRows ? "" : undefined}
          aria-current={index === pastRows - 1}
          onClick={pick}
        >
          <time>{formatDuration(toSeconds(fromTime(lines.time(line)) - origin))}</time>
          <b>{lines.level(line) > 0 && level}</b>
          {lines.node(line) && <i>{lines.node(line)}</i>}
          <span>{lines.text(line)}</span>
        </button>
      </div>
    );
  }

  return (
    <>
      <PanelToolbar>
        <LevelSelect
          value={minLogLevel}
          options={LEVEL_OPTIONS}
          onChange={(level) => change({ minLogLevel: level })}
        />
        <div className={styles.search}>
          <SearchInput
            label="Search the log"
            title="Separate alternatives with commas"
            value={searchTerms.join(",")}
            onChange={(text) => change({ searchTerms: text ? text.split(",") : [] })}
          />
        </div>
        <span className={styles.count} data-testid="line-count">
          {rows.length < total && `${formatCount(rows.length)} of `}
          {plural(total, "line")}
        </span>
        <Menu entries={nodeMenu} align="end">
          <IconButton
            icon={Funnel}
            label="Nodes"
            className={hiddenNodes.length > 0 ? styles.active : undefined}
          />
        </Menu>
        <IconButton
          icon={ArrowDownToLine}
          label="Follow the playhead"
          pressed={follows}
          onClick={() => setFollows(!follows)}
        />
      </PanelToolbar>
      {rows.length === 0 ? (
        <EmptyState
          title={isBusy ? "Reading the log…" : total > 0 ? "No line matches" : "No lines yet"}
        >
          {!isBusy && total > 0 && "Lower the level, show more nodes or change the search."}
        </EmptyState>
      ) : (
        <LongList
          role="list"
          aria-label="Log lines"
          aria-busy={isBusy}
          count={rows.length}
          rowHeight={ROW_HEIGHT}
          reveal={follows ? Math.max(0, pastRows - 1) : undefined}
          onWheel={() => setFollows(false)}
        >
          {row}
        </LongList>
      )}
      {detailed !== undefined && (
        <pre className={styles.detail} tabIndex={0} data-testid="line-detail">
          {lines.text(detailed)} <small>{lines.place(detailed)}</small>
        </pre>
      )}
    </>
  );
}

export const initPanel = reactPanel(Log);
