import { ChevronDown, ChevronRight, Copy, ListTree } from "lucide-react";
import { useCallback, useMemo, useState } from "react";

import { quoteTopic } from "../../../engine/paths/parse";
import { pathsBelow, type TypedPath } from "../../../engine/paths/suggest";
import type { TopicInfo } from "../../../engine/session/api";
import { toSeconds } from "../../../engine/time";
import { matchesWords } from "../../../engine/util/text";
import { typeName } from "../../../engine/value-type";
import { usePlayback, useSource } from "../../state/source";
import { IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { formatCount, formatNumber } from "../../ui/format";
import { SearchInput } from "../../ui/inputs";
import { draggablePath } from "../../ui/path-drag";
import { VirtualList } from "../../ui/VirtualList";
import shared from "./tabs.module.css";
import styles from "./TopicsTab.module.css";

interface Row {
  readonly topic: TopicInfo;
  readonly field?: TypedPath;
}

/** A search shows the fields that match too, unless the topic itself does. */
function listRows(
  topics: readonly TopicInfo[],
  query: string,
  expanded: ReadonlySet<string>,
): Row[] {
  const matches = matchesWords(query);
  return topics.flatMap((topic) => {
    const isMatch = matches(`${topic.name} ${topic.schemaName}`);
    const hidesFields = !topic.type || (isMatch && !expanded.has(topic.name));
    const all = hidesFields ? [] : pathsBelow({ path: quoteTopic(topic.name), type: topic.type });
    const fields = isMatch ? all : all.filter(({ path }) => matches(path));
    return isMatch || fields.length > 0
      ? [{ topic }, ...fields.map((field) => ({ topic, field }))]
      : [];
  });
}

export function TopicsTab() {
  const topics = useSource((state) => state.summary?.topics);
  const [query, setQuery] = useState("");
  const [expanded, setExpanded] = useState<ReadonlySet<string>>(new Set());
  const rows = useMemo(() => listRows(topics ?? [], query, expanded), [topics, query, expanded]);
  const rowHeight = useCallback((index: number) => (rows[index]?.field ? 22 : 42), [rows]);

  if (!topics?.length) {
    return (
      <EmptyState icon={ListTree} title="No topics">
        {topics ? "This source has none." : "Open a recording to see its topics."}
      </EmptyState>
    );
  }
  const toggle = (name: string) =>
    setExpanded(
      new Set(expanded.has(name) ? [...expanded].filter((it) => it !== name) : [...expanded, name]),
    );

  return (
    <>
      <div className={shared.toolbar}>
        <SearchInput label="Search topics and fields" value={query} onChange={setQuery} />
      </div>
      {rows.length === 0 ? (
        <EmptyState title="Nothing matches" />
      ) : (
        <VirtualList count={rows.length} rowHeight={rowHeight} role="list" aria-label="Topics">
          {(index) => {
            const { topic, field } = rows[index]!;
            if (field) return <FieldRow topic={topic.name} field={field} />;
            const isOpen = rows[index + 1]?.field !== undefined;
            return <TopicRow topic={topic} isOpen={isOpen} onToggle={() => toggle(topic.name)} />;
          }}
        </VirtualList>
      )}
    </>
  );
}

interface TopicRowProps {
  readonly topic: TopicInfo;
  readonly isOpen: boolean;
  readonly onToggle: () => void;
}

function TopicRow({ topic, isOpen, onToggle }: TopicRowProps) {
  const { name, schemaName, type, isDerived } = topic;
  const isLive = useSource(({ live }) => live !== undefined);
  const heard = useSource(({ live }) => live?.traffic?.topics.get(name));
  const messageCount = heard?.count ?? topic.messageCount;
  const rate = usePlayback(({ state }) => {
    if (isLive) return heard?.rate ? `${formatNumber(heard.rate, 3)} Hz` : "";
    const seconds = state ? toSeconds(state.span.end - state.span.start) : 0;
    return messageCount > 1 && seconds > 0
      ? `${formatNumber((messageCount - 1) / seconds, 3)} Hz`
      : "";
  });
  return (
    <div
      className={styles.topic}
      role="listitem"
      {...draggablePath({ path: quoteTopic(name), topic: name })}
    >
      <IconButton
        icon={isOpen ? ChevronDown : ChevronRight}
        label={`Fields of ${name}`}
        aria-expanded={isOpen}
        disabled={type?.kind !== "struct"}
        onClick={onToggle}
      />
      <strong title={name}>{name}</strong>
      <span>
        {messageCount > 0 || !(isDerived || isLive)
          ? formatCount(messageCount)
          : isDerived && "derived"}
      </span>
      <small title={schemaName}>{schemaName || "no schema"}</small>
      <small>{rate}</small>
    </div>
  );
}

function FieldRow({
  topic,
  field: { path, type },
}: {
  readonly topic: string;
  readonly field: TypedPath;
}) {
  return (
    <div className={styles.field} role="listitem" title={path} {...draggablePath({ path, topic })}>
      <span>{path.slice(quoteTopic(topic).length)}</span>
      <small>{typeName(type).replace(/^.*[/.]/, "")}</small>
      <IconButton
        icon={Copy}
        label={`Copy ${path}`}
        onClick={() => void navigator.clipboard.writeText(path)}
      />
    </div>
  );
}
