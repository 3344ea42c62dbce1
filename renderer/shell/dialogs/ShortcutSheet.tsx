import { closeDialog } from "../../state/shell";
import { Dialog } from "../../ui/Dialog";
import { formatShortcut, type Command } from "../shortcuts";
import styles from "./dialogs.module.css";

export function ShortcutSheet({ commands }: { readonly commands: readonly Command[] }) {
  return (
    <Dialog title="Keyboard shortcuts" onClose={closeDialog} width={420}>
      <ul>
        {commands
          .filter(({ shortcut }) => shortcut)
          .map(({ id, title, shortcut }) => (
            <li key={id} className={styles.row}>
              {title.replace("…", "")}
              <kbd>{formatShortcut(shortcut)}</kbd>
            </li>
          ))}
      </ul>
    </Dialog>
  );
}
