import { useState } from "react";

import { messageOf } from "../../../engine/problem";
import { closeDialog } from "../../state/shell";
import { Dialog } from "../../ui/Dialog";
import { TextArea, TextInput } from "../../ui/inputs";
import { ConfirmButtons } from "./ConfirmButtons";
import styles from "./dialogs.module.css";

interface PromptDialogProps {
  readonly title: string;
  readonly label: string;
  readonly action: string;
  readonly initial?: string;
  readonly placeholder?: string;
  readonly note?: string;
  readonly isCode?: boolean;
  /** If it throws, the dialog stays open and shows why. */
  readonly onSubmit: (text: string) => void;
}

/** Asks for one piece of text. */
export function PromptDialog(props: PromptDialogProps) {
  const { title, label, action, initial = "", placeholder, note, isCode, onSubmit } = props;
  const [text, setText] = useState(initial);
  const [fault, setFault] = useState<string>();

  function submit(): void {
    if (text.trim() === "") return;
    try {
      onSubmit(text.trim());
      closeDialog();
    } catch (error) {
      setFault(messageOf(error));
    }
  }

  const field = { "aria-label": label, placeholder, value: text, onChange: setText };
  const actions = (
    <ConfirmButtons disabled={text.trim() === ""} onClick={submit}>
      {action}
    </ConfirmButtons>
  );
  return (
    <Dialog title={title} onClose={closeDialog} actions={actions} width={isCode ? 620 : undefined}>
      {note && <p className={styles.note}>{note}</p>}
      {isCode ? (
        <TextArea className={styles.code} rows={20} {...field} />
      ) : (
        <TextInput
          {...field}
          onFocus={({ target }) => target.select()}
          onKeyDown={({ key }) => key === "Enter" && submit()}
        />
      )}
      {fault && (
        <p className={styles.fault} role="alert">
          {fault}
        </p>
      )}
    </Dialog>
  );
}
