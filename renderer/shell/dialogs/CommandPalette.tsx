import { useId, useMemo, useState, type KeyboardEvent } from "react";

import { matchesWords } from "../../../engine/util/text";
import { main } from "../../main-process";
import { savedLayouts, selectLayout } from "../../state/layouts";
import { notifyError } from "../../state/notices";
import { changeSettings } from "../../state/settings";
import { closeDialog, useShell } from "../../state/shell";
import { Dialog } from "../../ui/Dialog";
import { SearchInput } from "../../ui/inputs";
import { describeInputs } from "../describe-inputs";
import { addPanelOfType, panelKinds } from "../panel-catalog";
import { formatShortcut, type Command } from "../shortcuts";
import styles from "./dialogs.module.css";

type Entry = Pick<Command, "title" | "shortcut" | "run">;

function allEntries(commands: readonly Command[]): Entry[] {
  return [
    ...commands.filter(
      (command) => command.id !== "app.palette" && (command.isEnabled?.() ?? true),
    ),
    ...panelKinds().map(({ type, title }) => ({
      title: `Add panel: ${title}`,
      run: () => addPanelOfType(type),
    })),
    ...savedLayouts().map(({ id, name }) => ({
      title: `Layout: ${name}`,
      run: () => selectLayout(id),
    })),
    ...useShell.getState().recent.map((inputs) => ({
      title: `Open recent: ${describeInputs(inputs).name}`,
      run: () => main.open(inputs),
    })),
    ...(["system", "dark", "light"] as const).map((theme) => ({
      title: `Theme: ${theme}`,
      run: () => changeSettings({ theme }),
    })),
  ];
}

export function CommandPalette({ commands }: { readonly commands: readonly Command[] }) {
  const listId = useId();
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const entries = useMemo(() => allEntries(commands), [commands]);
  const shown = entries.filter(({ title }) => matchesWords(query)(title));

  function run(entry: Entry | undefined): void {
    if (!entry) return;
    closeDialog();
    Promise.resolve(entry.run()).catch(notifyError);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (direction) setActive((active + direction + shown.length) % Math.max(1, shown.length));
    else if (event.key === "Enter") run(shown[active]);
    else return;
    event.preventDefault();
  }

  return (
    <Dialog title="Command palette" onClose={closeDialog} width={540}>
      <SearchInput
        label="Type a command"
        role="combobox"
        aria-expanded
        aria-controls={listId}
        aria-activedescendant={shown.length > 0 ? `${listId}-${active}` : undefined}
        value={query}
        onChange={(text) => {
          setQuery(text);
          setActive(0);
        }}
        onKeyDown={onKeyDown}
      />
      <div id={listId} className={styles.commands} role="listbox" aria-label="Commands">
        {shown.map((entry, index) => (
          <div
            key={index}
            id={`${listId}-${index}`}
            ref={index === active ? (row) => row?.scrollIntoView({ block: "nearest" }) : undefined}
            className={styles.row}
            role="option"
            aria-selected={index === active}
            onClick={() => run(entry)}
          >
            {entry.title}
            <kbd>{formatShortcut(entry.shortcut)}</kbd>
          </div>
        ))}
      </div>
      {shown.length === 0 && <p className={styles.note}>No command matches.</p>}
    </Dialog>
  );
}
