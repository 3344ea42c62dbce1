import { originOf } from "../../engine/playback/state";
import { toSeconds, toTime } from "../../engine/time";
import type { AppSettingValue, Topic } from "../../extensions-sdk/api";
import { useLayouts } from "../state/layouts";
import { useMarks } from "../state/marks";
import { usePanels, usePreview } from "../state/panels";
import { useColorScheme, useSettings } from "../state/settings";
import { usePlayback, useSource } from "../state/source";
import { useSyncedRange } from "../state/synced-range";
import type { HostField, HostState } from "./runtime/protocol";

interface Store<State> {
  getState(): State;
  subscribe(listener: (state: State) => void): () => void;
}

export interface Watcher {
  readonly panelType: string;
  appSettingKeys: readonly string[];
}

/** Sends a field's value now and at each change. Gives the function that ends that. */
type Follow<Value> = (send: (value: Value) => void, watcher: Watcher) => () => void;

/** `select` must give the same thing for as long as the field has not changed. */
function from<State, Selected, Value>(
  store: Store<State>,
  select: (state: State, watcher: Watcher) => Selected,
  present: (selected: Selected, watcher: Watcher) => Value,
): Follow<Value> {
  return (send, watcher) => {
    let last = select(store.getState(), watcher);
    send(present(last, watcher));
    return store.subscribe((state) => {
      const next = select(state, watcher);
      if (!Object.is(next, last)) send(present((last = next), watcher));
    });
  };
}

const same = <Value>(value: Value) => value;
const optionalTime = (nanos: bigint | undefined) => (nanos === undefined ? nanos : toTime(nanos));

function appSettings({ appSettingKeys }: Watcher): [string, AppSettingValue][] {
  const { theme, timeFormat } = useSettings.getState();
  const known = {
    colorScheme: theme,
    timeFormat: timeFormat === "clock" ? "TOD" : "SEC",
    timezone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    language: "en",
  };
  return Object.entries(known).filter(([key]) => appSettingKeys.includes(key));
}

/** Where each field of the render state comes from. */
export const HOST_STATE: { readonly [Field in HostField]: Follow<HostState[Field]> } = {
  appSettings: from(
    useSettings,
    (_state, watcher) => JSON.stringify(appSettings(watcher)),
    (_json, watcher) => new Map(appSettings(watcher)),
  ),
  colorScheme: from(useColorScheme, (state) => state.colorScheme, same),
  startTime: from(usePlayback, ({ state }) => state && originOf(state), optionalTime),
  earliestTime: from(usePlayback, ({ state }) => state?.span.start, optionalTime),
  connection: from(useSource, ({ live }) => live?.connection, same),
  services: from(useSource, ({ live }) => live?.services, same),
  connectionGraph: from(useSource, ({ live }) => live?.graph, same),
  endTime: from(usePlayback, ({ state }) => state?.span.end, optionalTime),
  isPlaying: from(usePlayback, ({ state }) => state?.isPlaying ?? false, same),
  marks: from(
    useMarks,
    (state) => state.marks,
    (marks) => marks.map((mark) => ({ ...mark, time: toTime(mark.time) })),
  ),
  previewTime: from(usePreview, (state) => state.time, same),
  syncedRange: from(useSyncedRange, (state) => state.range, same),
  sharedPanelState: from(usePanels, ({ shared }, { panelType }) => shared.get(panelType), same),
  variables: from(
    useLayouts,
    ({ current }) => current.layout.globalVariables,
    (variables) => new Map(Object.entries(variables)),
  ),
  parameters: from(
    useSource,
    ({ live, summary }) => live?.parameters ?? summary?.parameters,
    (parameters) => new Map(parameters),
  ),
  source: from(
    useSource,
    (state) => state.summary,
    (summary) =>
      summary && {
        name: summary.name,
        isLive: summary.isLive,
        comparison: summary.comparison && {
          name: summary.comparison.name,
          prefix: summary.comparison.prefix,
          shift: toSeconds(summary.comparison.shift),
        },
        messageCounts: new Map(summary.topics.map((topic) => [topic.name, topic.messageCount])),
      },
  ),
  topics: from(
    useSource,
    (state) => state.summary?.topics,
    (topics = []) =>
      topics.map(({ name, schemaName, convertibleTo }): Topic => ({
        name,
        schemaName,
        datatype: schemaName,
        ...(convertibleTo.length > 0 && { convertibleTo }),
      })),
  ),
  topicTypes: from(
    useSource,
    (state) => state.summary?.topics,
    (topics = []) => new Map(topics.flatMap(({ name, type }) => (type ? [[name, type]] : []))),
  ),
};
