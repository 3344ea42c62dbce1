import { ChartLine, ChevronDown, ChevronRight, Stethoscope } from "lucide-react";
import * as z from "zod";

import { toNumber } from "../../../engine/paths/functions";
import { IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { Select } from "../../ui/inputs";
import { plotPath } from "../../ui/open-panel";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { reactPanel, useConfig, useSettingsTree, type PanelProps } from "../../ui/react-panel";
import { flatSettings, numberField, optionalText } from "../../ui/settings";
import styles from "./Diagnostics.module.css";
import { LevelBadge, NoDiagnostics } from "./parts";
import { pathOfValue, titleOf, type Status } from "./statuses";
import { diagnosticsSchema, useDiagnostics } from "./use-diagnostics";

const configSchema = diagnosticsSchema.extend({
  selectedHardwareId: optionalText,
  selectedName: optionalText,
  splitFraction: z.number().min(0.1).max(0.9).catch(0.5),
  collapsedIds: z.array(z.string()).catch([]),
});

function Detail({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { selectedHardwareId, selectedName, splitFraction, collapsedIds } = config;
  const { topic, convertTo, statuses, fields } = useDiagnostics(context, config, (topicToRender) =>
    change({ topicToRender }),
  );
  const split = numberField("Key column", splitFraction, {
    min: 0.1,
    max: 0.9,
    step: 0.05,
    help: "Its share of the width",
  });
  useSettingsTree(context, flatSettings({ ...fields, splitFraction: split }, change));
  if (!topic || statuses.length === 0) return <NoDiagnostics topic={topic} />;

  const choices = [
    { label: "All components", selectedHardwareId: undefined, selectedName: undefined },
    ...[...new Set(statuses.map(({ hardwareId }) => hardwareId))].map((id) => ({
      label: id ? `All of ${id}` : "All without a hardware ID",
      selectedHardwareId: id,
      selectedName: undefined,
    })),
    ...statuses.map((status) => ({
      label: titleOf(status),
      selectedHardwareId: status.hardwareId,
      selectedName: status.name,
    })),
  ];
  const chosen = choices.findIndex(
    (each) => each.selectedHardwareId === selectedHardwareId && each.selectedName === selectedName,
  );
  const shown = statuses.filter(
    ({ hardwareId, name }) =>
      hardwareId === (selectedHardwareId ?? hardwareId) && name === (selectedName ?? name),
  );

  function section(status: Status) {
    const { id, level, message, values } = status;
    const isOpen = !collapsedIds.includes(id);
    const toggled = isOpen ? [...collapsedIds, id] : collapsedIds.filter((each) => each !== id);
    return (
      <div key={id}>
        <button
          type="button"
          className={styles.section}
          aria-expanded={isOpen}
          onClick={() => change({ collapsedIds: toggled })}
        >
          {isOpen ? <ChevronDown /> : <ChevronRight />}
          <LevelBadge level={level} />
          <span>{titleOf(status)}</span>
        </button>
        {isOpen && message && <p className={styles.message}>{message}</p>}
        {isOpen && (
          <dl className={styles.values}>
            {values.map(({ key, value }, index) => (
              <div key={index}>
                <dt style={{ width: `${splitFraction * 100}%` }}>{key}</dt>
                <dd>
                  <span>{value}</span>
                  {toNumber(value) !== undefined && (
                    <IconButton
                      icon={ChartLine}
                      label={`Plot ${key}`}
                      onClick={() => plotPath(context, pathOfValue(topic!, status, key), convertTo)}
                    />
                  )}
                </dd>
              </div>
            ))}
          </dl>
        )}
      </div>
    );
  }

  return (
    <>
      <PanelToolbar>
        <div className={styles.wide}>
          <Select<number | string>
            aria-label="Component"
            value={chosen < 0 ? (selectedName ?? selectedHardwareId ?? "") : chosen}
            options={choices.map(({ label }, value) => ({ label, value }))}
            onChange={(index) => {
              const { label, ...selection } = choices[Number(index)]!;
              change(selection);
            }}
          />
        </div>
      </PanelToolbar>
      {shown.length === 0 ? (
        <EmptyState icon={Stethoscope} title="This component has not reported">
          Play on, or choose another one above.
        </EmptyState>
      ) : (
        <div className={styles.sections}>{shown.map(section)}</div>
      )}
    </>
  );
}

export const initPanel = reactPanel(Detail);
