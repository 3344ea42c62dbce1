import { Braces, ChevronsDownUp, ChevronsUpDown, Copy, Diff } from "lucide-react";
import { useEffect, useMemo, useReducer, useState } from "react";
import * as z from "zod";

import { formatSeconds, fromTime } from "../../../engine/time";
import { isRecord } from "../../../engine/util/values";
import type { ValueType } from "../../../extensions-sdk/api";
import { IconButton } from "../../ui/Button";
import { convertToField } from "../../ui/convert-to-field";
import { EmptyState } from "../../ui/EmptyState";
import { plotPath } from "../../ui/open-panel";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { usePathDrop } from "../../ui/path-drag";
import { History, makeQuery, type Match } from "../../ui/path-history";
import { PathInput } from "../../ui/PathInput";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { VirtualList } from "../../ui/VirtualList";
import styles from "./RawMessages.module.css";
import { listRows, partsOf, type Node, type TreeView } from "./rows";
import { copyValue, ValueRow } from "./ValueRow";

const PREVIOUS = "previous message";
const ROW_HEIGHT = 20;
const NOTHING = new Map<never, never>();

const configSchema = z.object({
  topicPath: z.string().catch(""),
  convertTo: z.string().optional().catch(undefined),
  diffEnabled: z.boolean().catch(false),
  diffMethod: z.enum([PREVIOUS, "custom"]).catch(PREVIOUS),
  diffTopicPath: z.string().catch(""),
  showFullMessageForDiff: z.boolean().catch(false),
  expansion: z.enum(["auto", "all", "none"]).catch("auto"),
});

/** A path that gives one message shows its fields; any other shows each value that it gives. */
function rootsOf(path: string, type: ValueType, match: Match, before: Match | undefined): Node[] {
  const count = Math.max(match.values.length, before?.values.length ?? 0);
  const roots = Array.from({ length: count }, (_, index) => ({
    key: String(index),
    label: count > 1 ? String(index) : "value",
    path,
    type,
    value: match.values[index],
    before: before?.values[index],
  }));
  return count === 1 && isRecord(match.values[0]) ? partsOf(roots[0]!) : roots;
}

function RawMessages({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { topicPath, convertTo, diffEnabled, diffMethod, diffTopicPath, expansion } = config;
  const [histories] = useState(() => [new History(), new History()] as const);
  const [, received] = useReducer((count: number) => count + 1, 0);
  const {
    topics,
    topicTypes = NOTHING,
    variables = NOTHING,
    source,
  } = useRenderState(context, ["topics", "topicTypes", "variables", "source"], {
    fields: ["currentFrame", "didSeek"],
    onRender({ currentFrame, didSeek }) {
      for (const history of histories) {
        if (didSeek) history.clear();
        if (currentFrame) history.add(currentFrame);
      }
      received();
    },
  });

  const otherPath = diffEnabled && diffMethod === "custom" ? diffTopicPath : "";
  const [query, otherQuery] = useMemo(
    () =>
      [
        makeQuery(topicPath, topicTypes, variables, Boolean(convertTo)),
        makeQuery(otherPath, topicTypes, variables, false),
      ] as const,
    [topicPath, otherPath, topicTypes, variables, convertTo],
  );
  useEffect(() => {
    const wanted = [{ ...query, convertTo }, otherQuery].flatMap((each) => {
      // A filter may have to look at many messages to find the two that match.
      const picksSome = "steps" in each && each.steps.some(({ kind }) => kind === "filter");
      const { topic } = each;
      return topic
        ? {
            topic,
            convertTo: "convertTo" in each ? each.convertTo : undefined,
            keepLast: picksSome ? undefined : 2,
          }
        : [];
    });
    context.subscribe(wanted);
  }, [context, query, otherQuery, convertTo]);

  usePathDrop(context.panelElement, ({ path }) =>
    change({ topicPath: path, convertTo: undefined }),
  );
  useSettingsTree(context, {
    nodes: {
      general: {
        fields: {
          topicPath: { label: "Path", input: "messagepath", value: topicPath },
          convertTo: convertToField(topics, topicPath, convertTo),
          diffEnabled: { label: "Compare", input: "boolean", value: diffEnabled },
          ...(diffEnabled && {
            diffMethod: {
              label: "With",
              input: "select",
              value: diffMethod,
              options: [
                { label: "Previous message", value: PREVIOUS },
                { label: "Another path", value: "custom" },
              ],
            },
            diffTopicPath:
              diffMethod === PREVIOUS
                ? undefined
                : { label: "Other path", input: "messagepath", value: diffTopicPath },
            showFullMessageForDiff: {
              label: "Unchanged fields",
              input: "boolean",
              value: config.showFullMessageForDiff,
            },
          }),
        },
      },
    },
    actionHandler({ action, payload }) {
      if (action === "update") change({ [payload.path[1]!]: payload.value });
    },
  });

  const [toggled, setToggled] = useState<TreeView["toggled"]>(NOTHING);
  const [match, previous] = histories[0].matches(query);
  const [other] = histories[1].matches(otherQuery);
  const before = diffEnabled ? (otherPath ? other : previous) : undefined;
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
            setToggled(NOTHING);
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
