import { CircleAlert, Pencil, Plus, Trash2 } from "lucide-react";
import { useState } from "react";

import { Button, IconButton } from "../../ui/Button";
import { RenameInput, Segmented } from "../../ui/inputs";
import { deleteScript, saveScript, useScriptStatuses, type Script } from "../store";
import { SKELETON, TEMPLATES } from "../templates";
import { UTILITY_SOURCES } from "../utility-sources";
import styles from "./UserScripts.module.css";

const TABS = ["Scripts", "Utilities", "Templates"].map((label) => ({ label, value: label }));

interface ScriptListProps {
  readonly scripts: readonly Script[];
  /** A script's id, or a utility's path. */
  readonly selected: string | undefined;
  readonly onSelectScript: (id: string) => void;
  readonly onSelectUtility: (path: string) => void;
  readonly onCreate: (name: string, sourceCode: string) => void;
}

export function ScriptList({
  scripts,
  selected,
  onSelectScript,
  onSelectUtility,
  onCreate,
}: ScriptListProps) {
  const [tab, setTab] = useState("Scripts");
  const [renaming, setRenaming] = useState<string>();
  const { statuses } = useScriptStatuses();

  function rename(id: string, name: string | undefined): void {
    setRenaming(undefined);
    if (name) saveScript(id, { name });
  }

  return (
    <div className={styles.list}>
      <Segmented aria-label="List" options={TABS} value={tab} onChange={setTab} />
      <ul aria-label={tab}>
        {tab === "Scripts" &&
          scripts.map(({ id, name }) => (
            <li key={id} aria-current={id === selected}>
              {id === renaming ? (
                <RenameInput label="Script name" value={name} onDone={(text) => rename(id, text)} />
              ) : (
                <button
                  type="button"
                  title={name}
                  onClick={() => onSelectScript(id)}
                  onDoubleClick={() => setRenaming(id)}
                >
                  {name}
                </button>
              )}
              {statuses.get(id)?.problems.some(({ severity }) => severity === "error") && (
                <CircleAlert className={styles.error} />
              )}
              <IconButton icon={Pencil} label={`Rename ${name}`} onClick={() => setRenaming(id)} />
              <IconButton icon={Trash2} label={`Delete ${name}`} onClick={() => deleteScript(id)} />
            </li>
          ))}
        {tab === "Utilities" &&
          Object.keys(UTILITY_SOURCES).map((name) => (
            <li key={name} aria-current={`/${name}.ts` === selected}>
              <button type="button" onClick={() => onSelectUtility(`/${name}.ts`)}>
                ./{name}.ts
              </button>
            </li>
          ))}
        {tab === "Templates" &&
          TEMPLATES.map(({ name, description, sourceCode }) => (
            <li key={name}>
              <button
                type="button"
                onClick={() => {
                  onCreate(name, sourceCode);
                  setTab("Scripts");
                }}
              >
                {name}
                <small>{description}</small>
              </button>
            </li>
          ))}
      </ul>
      {tab === "Scripts" && (
        <Button icon={Plus} onClick={() => onCreate("New script", SKELETON)}>
          New script
        </Button>
      )}
    </div>
  );
}
