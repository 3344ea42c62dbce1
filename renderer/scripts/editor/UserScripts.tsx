import { FileCode, Save } from "lucide-react";
import { useMemo, useRef, useState } from "react";
import * as z from "zod";

import { unusedName } from "../../../engine/util/text";
import { CodeEditor, type CodeEditorHandle } from "../../editor/CodeEditor";
import { loadMonaco, type Monaco } from "../../editor/load-monaco";
import { useModel } from "../../editor/use-model";
import { useLayouts } from "../../state/layouts";
import { notifyError } from "../../state/notices";
import { Button } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { reactPanel, useConfig, useSettingsTree, type PanelProps } from "../../ui/react-panel";
import { flagField, flatSettings, optionalText } from "../../ui/settings";
import { saveScript, scriptsOf, type Script } from "../store";
import { draftKey, loadDrafts, setDraft, useDrafts } from "./drafts";
import { declarationText, setUpLanguage } from "./language";
import { OutputPanes } from "./OutputPanes";
import { ScriptList } from "./ScriptList";
import styles from "./UserScripts.module.css";

const configSchema = z.object({
  selectedNodeId: optionalText,
  autoFormatOnSave: z.boolean().catch(true),
});

function UserScripts({ context, monaco }: PanelProps & { readonly monaco: Monaco }) {
  const [{ selectedNodeId, autoFormatOnSave }, change] = useConfig(context, configSchema);
  const userNodes = useLayouts(({ current }) => current.layout.userNodes);
  const scripts = useMemo(() => scriptsOf(userNodes), [userNodes]);
  const script = scripts.find(({ id }) => id === selectedNodeId) ?? scripts[0];
  const [utility, setUtility] = useState<string>();

  useSettingsTree(
    context,
    flatSettings({ autoFormatOnSave: flagField("Auto-format on save", autoFormatOnSave) }, change),
  );

  function select(id: string): void {
    setUtility(undefined);
    change({ selectedNodeId: id });
  }

  function create(wanted: string, sourceCode: string): void {
    const id = crypto.randomUUID();
    const taken = scripts.map(({ name }) => name);
    saveScript(id, { name: unusedName(wanted, taken), sourceCode });
    select(id);
  }

  return (
    <div className={styles.panel}>
      <ScriptList
        scripts={scripts}
        selected={utility ?? script?.id}
        onSelectScript={select}
        onSelectUtility={setUtility}
        onCreate={create}
      />
      <div className={styles.work}>
        {utility ? (
          <UtilityView key={utility} monaco={monaco} path={utility} />
        ) : script ? (
          <ScriptEditor
            key={script.id}
            monaco={monaco}
            script={script}
            formats={autoFormatOnSave}
          />
        ) : (
          <EmptyState icon={FileCode} title="No scripts yet">
            A script makes a new topic from others. Start a new one, or pick a template.
          </EmptyState>
        )}
      </div>
    </div>
  );
}

function UtilityView({ monaco, path }: { readonly monaco: Monaco; readonly path: string }) {
  const model = useModel(monaco, "typescript", declarationText(path));
  return model && <CodeEditor monaco={monaco} model={model} label={`.${path}`} readOnly />;
}

interface ScriptEditorProps {
  readonly monaco: Monaco;
  readonly script: Script;
  readonly formats: boolean;
}

function ScriptEditor({ monaco, script: { id, name, sourceCode }, formats }: ScriptEditorProps) {
  const editor = useRef<CodeEditorHandle>(null);
  const key = useLayouts(({ current }) => draftKey(current.id, id));
  const draft = useDrafts(({ drafts }) => drafts[key]);
  const model = useModel(monaco, "typescript", draft ?? sourceCode, (text) =>
    setDraft(key, text === sourceCode ? undefined : text),
  );

  async function save(): Promise<void> {
    if (formats) await editor.current?.format();
    if (!model) return;
    saveScript(id, { sourceCode: model.getValue() });
    setDraft(key, undefined);
  }
  const onSave = () => void save().catch(notifyError);

  return (
    <>
      <PanelToolbar>
        <span className={styles.name}>{name}</span>
        {draft !== undefined && <span className={styles.unsaved}>Not saved</span>}
        <Button
          icon={Save}
          variant={draft === undefined ? "outline" : "primary"}
          title="Save and run (Ctrl+S)"
          onClick={onSave}
        >
          Save
        </Button>
      </PanelToolbar>
      {model && (
        <CodeEditor
          ref={editor}
          monaco={monaco}
          model={model}
          label="Script source"
          onSave={onSave}
        />
      )}
      <OutputPanes scriptId={id} onReveal={(line) => editor.current?.reveal(line)} />
    </>
  );
}

export async function loadPanel() {
  const [monaco] = await Promise.all([loadMonaco(), loadDrafts()]);
  await setUpLanguage(monaco);
  return {
    initPanel: reactPanel(({ context }) => <UserScripts context={context} monaco={monaco} />),
  };
}
