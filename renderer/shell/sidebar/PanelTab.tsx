import { SlidersHorizontal } from "lucide-react";

import { setConfig } from "../../layout/edit";
import { configOf, type PanelId } from "../../layout/model";
import { withTitle } from "../../layout/shell-keys";
import { editLayout, useLayouts } from "../../state/layouts";
import { usePanels } from "../../state/panels";
import { EmptyState } from "../../ui/EmptyState";
import { FieldRow } from "../settings-editor/FieldRow";
import { SettingsEditor } from "../settings-editor/SettingsEditor";
import { usePanelTitle } from "../workspace/use-panel-title";
import styles from "./tabs.module.css";

export function PanelTab() {
  const selected = usePanels((state) => state.selected);
  const exists = useLayouts(
    ({ current }) => selected !== undefined && selected in current.layout.configById,
  );
  const isRunning = usePanels(({ statuses }) => selected !== undefined && statuses.has(selected));
  if (selected && (exists || isRunning)) return <PanelSettings key={selected} id={selected} />;
  return (
    <EmptyState icon={SlidersHorizontal} title="No panel is selected">
      Click a panel to see its settings.
    </EmptyState>
  );
}

function PanelSettings({ id }: { readonly id: PanelId }) {
  const { custom, fallback } = usePanelTitle(id);
  const settings = usePanels(({ statuses }) => statuses.get(id)?.settings);
  const converterSettings = usePanels(({ statuses }) => statuses.get(id)?.converterSettings);
  const setTitle = (title: unknown) =>
    editLayout(
      (layout) => setConfig(layout, id, withTitle(configOf(layout, id), String(title))),
      `${id} title`,
    );

  return (
    <div className={styles.scroll}>
      <div style={{ padding: "6px 0" }}>
        <FieldRow
          field={{ label: "Title", input: "string", value: custom, placeholder: fallback }}
          onChange={setTitle}
        />
      </div>
      {settings && <SettingsEditor tree={settings} />}
      {converterSettings && <SettingsEditor tree={converterSettings} />}
    </div>
  );
}
