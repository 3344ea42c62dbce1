import { Braces, ChevronsDownUp, ChevronsUpDown, Copy, Diff } from "lucide-react";
import { useState } from "react";

import { formatSeconds, fromTime } from "../../../engine/time";
import { IconButton } from "../../ui/Button";
import { EMPTY_MAP } from "../../ui/empty-map";
import { EmptyState } from "../../ui/EmptyState";
import { plotPath } from "../../ui/open-panel";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { usePathDrop } from "../../ui/path-drag";
import { PathInput } from "../../ui/PathInput";
import { reactPanel, useConfig, useSettingsTree, type PanelProps } from "../../ui/react-panel";
import { flatSettings } from "../../ui/settings";
import { VirtualList } from "../../ui/VirtualList";
import { configSchema } from "./config";
import styles from "./RawMessages.module.css";
import { listRows, rootsOf, type TreeView } from "./rows";
import { settingsFields } from "./settings";
import { useMatches } from "./use-matches";
import { copyValue, ValueRow } from "./ValueRow";

const ROW_HEIGHT = 20;

function RawMessages({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { topicPath, convertTo, diffEnabled, expansion } = config;
  const { topics, topicTypes, variables, source, query, match, before } = useMatches(
    context,
    config,
  );

  usePathDrop(context.panelElement, ({ path }) =>
    change({ topicPath: path, convertTo: undefined }),
  );
  useSettingsTree(context, flatSettings(settingsFields(config, topics), change));

  const [toggled, setToggled] = useState<TreeView["toggled"]>(EMPTY_MAP);
  const diff = before && (config.showFullMessageForDiff ? "full" : "changes");
  const rows =
    match && query.fault === undefined
      ? listRows(rootsOf(topicPath.trim(), query.type, match, before), { expansion, toggled, diff })
      : [];

  function body() {
    if (!source)
      return (
        <EmptyState icon={Braces} title="No data">
          Open a recording to see its messages.
        </EmptyState>
      );
    if (!topicPath.trim()) {
      return (
        <EmptyState icon={Braces} title="No topic is chosen">
          Type one above, or drag one here from the topic list.
        </EmptyState>
      );
    }
    if (query.fault !== undefined)
      return <EmptyState title="This path gives nothing">{query.fault}</EmptyState>;
    if (!match)
      return (
        <EmptyState title="No message yet">
          Play, or seek to a time after the first one that matches.
        </EmptyState>
      );
    return (
      <>
        <p className={styles.caption}>
          <span>{match.schemaName}</span>
          <span>{formatSeconds(fromTime(match.receiveTime))}</span>
        </p>
        {diffEnabled && !before && (
          <p className={styles.caption}>Nothing to compare with yet: play, or step forward.</p>
        )}
        {diff === "changes" && rows.length === 0 && <EmptyState title="No differences" />}
        <VirtualList
          className={styles.tree}
          count={rows.length}
          rowHeight={ROW_HEIGHT}
          role="list"
          aria-label="Fields"
        >
          {(index) => (
            <ValueRow
              row={rows[index]!}
              onToggle={({ key, isOpen }) => setToggled(new Map(toggled).set(key, !isOpen))}
              onPlot={(path) => plotPath(context, path, convertTo)}
            />
          )}
        </VirtualList>
      </>
    );
  }

  const isCollapsed = expansion === "none";
  return (
    <>
      <PanelToolbar>
        <PathInput
          aria-label="Message path"
          value={topicPath}
          topicTypes={topicTypes}
          variables={variables}
          aria-invalid={Boolean(source && topicPath && query.fault)}
          onChange={(text) => change({ topicPath: text })}
        />
        <IconButton
          icon={Diff}
          label="Compare messages"
          pressed={diffEnabled}
          onClick={() => change({ diffEnabled: !diffEnabled })}
        />
        <IconButton
          icon={isCollapsed ? ChevronsUpDown : ChevronsDownUp}
          label={isCollapsed ? "Expand all" : "Collapse all"}
          onClick={() => {
            setToggled(EMPTY_MAP);
            change({ expansion: isCollapsed ? "all" : "none" });
          }}
        />
        <IconButton
          icon={Copy}
          label="Copy message"
          disabled={!match}
          onClick={() => copyValue(match?.values.length === 1 ? match.values[0] : match?.values)}
        />
      </PanelToolbar>
      {body()}
    </>
  );
}

export const initPanel = reactPanel(RawMessages);
