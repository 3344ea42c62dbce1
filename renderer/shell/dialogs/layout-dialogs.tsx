import { isRecord } from "../../../engine/util/values";
import { setConfig } from "../../layout/edit";
import { configOf, parseUserJson, parseLayout, type PanelId } from "../../layout/model";
import {
  currentLayout,
  deleteLayout,
  editLayout,
  renameLayout,
  useLayouts,
} from "../../state/layouts";
import { notifyError } from "../../state/notices";
import { closeDialog } from "../../state/shell";
import { Dialog } from "../../ui/Dialog";
import { ConfirmButtons } from "./ConfirmButtons";
import { PromptDialog } from "./PromptDialog";

export function RenameLayoutDialog() {
  const name = useLayouts((state) => state.current.name);
  return (
    <PromptDialog
      title="Rename layout"
      label="Name"
      action="Rename"
      initial={name}
      onSubmit={renameLayout}
    />
  );
}

export function DeleteLayoutDialog() {
  const name = useLayouts((state) => state.current.name);
  function confirm(): void {
    closeDialog();
    deleteLayout().catch(notifyError);
  }
  const actions = <ConfirmButtons onClick={confirm}>Delete</ConfirmButtons>;
  return (
    <Dialog title="Delete layout" onClose={closeDialog} actions={actions}>
      <p>“{name}” will be deleted, with its variables and scripts. This cannot be undone.</p>
    </Dialog>
  );
}

export function PanelJsonDialog({ id }: { readonly id: PanelId }) {
  function apply(text: string): void {
    const config = parseUserJson(text);
    if (!isRecord(config)) throw new Error("A panel’s settings are a JSON object");
    // A Tab panel's settings hold a part of the layout, which has to stay sound.
    parseLayout(setConfig(currentLayout(), id, config));
    editLayout((layout) => setConfig(layout, id, config));
  }
  return (
    <PromptDialog
      title="Import or export settings"
      label="Settings as JSON"
      action="Apply"
      note="Copy this to share the panel’s settings, or paste other settings and apply them."
      initial={JSON.stringify(configOf(currentLayout(), id), undefined, 2)}
      isCode
      onSubmit={apply}
    />
  );
}
