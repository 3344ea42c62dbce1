import { useState } from "react";

import { TIME_UNITS, type TextOptions } from "../../../engine/formats/format";
import { closeDialog } from "../../state/shell";
import { Dialog } from "../../ui/Dialog";
import { Select, TextInput } from "../../ui/inputs";
import { ConfirmButtons } from "./ConfirmButtons";
import styles from "./dialogs.module.css";

/** Each with the flag by which a message asks for it, and its choices or an example. */
const QUESTIONS: readonly [
  keyof TextOptions,
  label: string,
  flag: string,
  readonly string[] | string,
][] = [
  ["timeColumn", "Time column", "--time-column", "found by its name"],
  ["timeUnit", "Its unit", "--time-unit", TIME_UNITS],
  ["dateOrder", "Date order", "--date-order", ["dmy", "mdy"]],
  ["decimal", "Decimal mark", "--decimal", ["point", "comma"]],
  ["timezone", "Time zone", "--timezone", "local, or such as Europe/Berlin"],
  ["encoding", "Text encoding", "--encoding", "Unicode, or such as windows-1251"],
];

interface TextOptionsDialogProps {
  readonly initial: TextOptions;
  readonly onOpen: (options: TextOptions) => void;
}

/** Answers what a CSV file or a text log leaves open. */
export function TextOptionsDialog({ initial, onOpen }: TextOptionsDialogProps) {
  const [options, setOptions] = useState(initial);
  function open(): void {
    closeDialog();
    onOpen(options);
  }
  const actions = <ConfirmButtons onClick={open}>Open</ConfirmButtons>;
  return (
    <Dialog title="CSV and text log options" onClose={closeDialog} actions={actions}>
      <div className={styles.form}>
        {QUESTIONS.map(([key, label, flag, choices]) => {
          const onChange = (value: string | undefined) =>
            setOptions({ ...options, [key]: value || undefined });
          return (
            <label key={key}>
              <span>
                {label} <code className={styles.note}>{flag}</code>
              </span>
              {typeof choices === "string" ? (
                <TextInput value={options[key] ?? ""} placeholder={choices} onChange={onChange} />
              ) : (
                <Select
                  value={options[key]}
                  options={[
                    { label: "Automatic", value: undefined },
                    ...choices.map((value) => ({ label: value, value })),
                  ]}
                  onChange={onChange}
                />
              )}
            </label>
          );
        })}
      </div>
    </Dialog>
  );
}
