import type { VariableValue } from "@foxglove/extension";
import { Plus, Trash2, Variable } from "lucide-react";
import { useState } from "react";

import { unusedName } from "../../../engine/util/text";
import { useLayouts } from "../../state/layouts";
import { notify } from "../../state/notices";
import { renameVariable, setVariable } from "../../state/variables";
import { Button, IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { RenameInput, TextArea } from "../../ui/inputs";
import styles from "./tabs.module.css";

/** JSON where it is JSON, and else the text itself. */
function parseValue(text: string): VariableValue {
  try {
    return JSON.parse(text) as VariableValue;
  } catch {
    return text;
  }
}

export function VariablesTab() {
  const variables = useLayouts(({ current }) => current.layout.globalVariables);
  const [renaming, setRenaming] = useState<string>();

  function add(): void {
    const name = unusedName("variable", Object.keys(variables), "");
    setVariable(name, 0);
    setRenaming(name);
  }

  function rename(from: string, typed: string | undefined): void {
    setRenaming(undefined);
    const to = typed?.replace(/^\$/, "");
    if (!to || to === from) return;
    if (Object.hasOwn(variables, to))
      notify({ severity: "error", message: `There is a $${to} already` });
    else renameVariable(from, to);
  }

  const addButton = (
    <Button icon={Plus} onClick={add}>
      Add variable
    </Button>
  );
  if (Object.keys(variables).length === 0) {
    return (
      <EmptyState icon={Variable} title="No variables" actions={addButton}>
        Use one in any message path, as in <code>/tracks.objects[:]&#123;id==$target&#125;</code>.
      </EmptyState>
    );
  }
  return (
    <div className={styles.scroll}>
      {Object.entries(variables).map(([name, value]) => (
        <div key={name} className={styles.card}>
          <div className={styles.line}>
            {name === renaming ? (
              <RenameInput label="Variable name" value={name} onDone={(to) => rename(name, to)} />
            ) : (
              <button
                type="button"
                className={styles.link}
                title="Rename"
                onClick={() => setRenaming(name)}
              >
                ${name}
              </button>
            )}
            <IconButton icon={Trash2} label={`Delete $${name}`} onClick={() => setVariable(name)} />
          </div>
          <TextArea
            className={styles.code}
            aria-label={`Value of $${name}`}
            value={JSON.stringify(value)}
            onChange={(text) => setVariable(name, parseValue(text))}
          />
        </div>
      ))}
      <div className={styles.toolbar}>{addButton}</div>
    </div>
  );
}
