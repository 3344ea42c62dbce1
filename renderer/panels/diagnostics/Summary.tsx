import { Pin } from "lucide-react";
import * as z from "zod";

import { matchesWords } from "../../../engine/util/text";
import { IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { SearchInput } from "../../ui/inputs";
import { LevelSelect } from "../../ui/LevelSelect";
import { LongList } from "../../ui/LongList";
import { openPanel } from "../../ui/open-panel";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { reactPanel, useConfig, useSettingsTree, type PanelProps } from "../../ui/react-panel";
import { flagField, flatSettings } from "../../ui/settings";
import styles from "./Diagnostics.module.css";
import { LevelBadge, NoDiagnostics } from "./parts";
import { titleOf, type Status } from "./statuses";
import { diagnosticsSchema, useDiagnostics } from "./use-diagnostics";

const ROW_HEIGHT = 26;
const LEVEL_OPTIONS = ["All levels", "Warn and up", "Error and up", "Stale"].map(
  (label, value) => ({ label, value }),
);
/** By level: errors come first, then warnings, the stale, and the healthy. */
const URGENCY = [0, 2, 3, 1];

const configSchema = diagnosticsSchema.extend({
  minLevel: z.int().min(0).max(3).catch(0),
  pinnedIds: z.array(z.string()).catch([]),
  hardwareIdFilter: z.string().catch(""),
  sortByLevel: z.boolean().catch(true),
});

function Summary({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { minLevel, pinnedIds, hardwareIdFilter, sortByLevel } = config;
  const { topic, statuses, fields } = useDiagnostics(context, config, (topicToRender) =>
    change({ topicToRender }),
  );
  useSettingsTree(
    context,
    flatSettings({ ...fields, sortByLevel: flagField("Worst first", sortByLevel) }, change),
  );
  if (!topic) return <NoDiagnostics topic={topic} />;

  const matches = matchesWords(hardwareIdFilter);
  const isPinned = ({ id }: Status) => pinnedIds.includes(id);
  const others = statuses
    .filter((status) => !isPinned(status) && status.level >= minLevel && matches(titleOf(status)))
    .sort((a, b) => (sortByLevel ? URGENCY[b.level]! - URGENCY[a.level]! : 0));
  const shown = [...statuses.filter(isPinned), ...others];

  function row(status: Status) {
    const { id, hardwareId, name, level, message } = status;
    const selection = { topicToRender: topic, selectedHardwareId: hardwareId, selectedName: name };
    const pins = isPinned(status) ? pinnedIds.filter((each) => each !== id) : [...pinnedIds, id];
    return (
      <div className={styles.item} role="listitem">
        <button
          type="button"
          className={styles.status}
          title={`${titleOf(status)}\n${message}`}
          onClick={() => openPanel(context, "DiagnosticStatusPanel", () => selection)}
        >
          <LevelBadge level={level} />
          <span>{titleOf(status)}</span>
          <small>{message}</small>
        </button>
        <IconButton
          icon={Pin}
          className={styles.action}
          label={`Pin ${name}`}
          pressed={isPinned(status)}
          onClick={() => change({ pinnedIds: pins })}
        />
      </div>
    );
  }

  return (
    <>
      <PanelToolbar>
        <LevelSelect
          value={minLevel}
          options={LEVEL_OPTIONS}
          onChange={(level) => change({ minLevel: level })}
        />
        <SearchInput
          label="Filter components"
          value={hardwareIdFilter}
          onChange={(text) => change({ hardwareIdFilter: text })}
        />
      </PanelToolbar>
      {statuses.length === 0 && <NoDiagnostics topic={topic} />}
      {statuses.length > 0 && shown.length === 0 && (
        <EmptyState title="No component matches">Lower the level or change the filter.</EmptyState>
      )}
      {shown.length > 0 && (
        <LongList role="list" aria-label="Components" count={shown.length} rowHeight={ROW_HEIGHT}>
          {(index) => row(shown[index]!)}
        </LongList>
      )}
    </>
  );
}

export const initPanel = reactPanel(Summary);
