import { useId } from "react";

import type { SettingsTreeField } from "../../../extensions-sdk/api";
import { FieldInput } from "./FieldInput";
import styles from "./SettingsEditor.module.css";

interface FieldRowProps {
  readonly field: SettingsTreeField;
  readonly onChange: (value: unknown) => void;
}

export function FieldRow({ field, onChange }: FieldRowProps) {
  const id = useId();
  const { label, help, caption, error, warning, input } = field;
  // These need the whole width to be of use.
  const isWide = input === "messagepath" || input === "multiline-string";
  return (
    <>
      <div className={styles.field} data-wide={isWide ? "" : undefined}>
        <label htmlFor={id} title={help ?? label} data-has-help={help ? "" : undefined}>
          {label}
        </label>
        <FieldInput id={id} field={field} onChange={onChange} />
        {caption && <small>{caption}</small>}
      </div>
      <Notes error={error} warning={warning} />
    </>
  );
}

export function Notes({ error, warning }: { readonly error?: string; readonly warning?: string }) {
  if (!error && !warning) return undefined;
  return <p className={error ? styles.error : styles.warning}>{error || warning}</p>;
}
