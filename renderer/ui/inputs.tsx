import { Search } from "lucide-react";
import { useState, type ComponentProps } from "react";

import { classes } from "./classes";
import styles from "./inputs.module.css";

type InputProps<Value> = Omit<ComponentProps<"input">, "value" | "onChange"> & {
  readonly value: Value;
  readonly onChange: (value: Value) => void;
};

/**
 * What the user has typed, while they are typing. A panel answers a change some time later, and
 * showing its answer would undo the keys pressed meanwhile.
 */
export function useDraft(value: string, onChange: (text: string) => void) {
  const [draft, setDraft] = useState<string>();
  return {
    value: draft ?? value,
    onChange({ target }: { target: { value: string } }) {
      setDraft(target.value);
      onChange(target.value);
    },
    onBlur: () => setDraft(undefined),
  };
}

export function TextInput({ value, onChange, className, ...rest }: InputProps<string>) {
  return (
    <input className={classes(styles.input, className)} {...useDraft(value, onChange)} {...rest} />
  );
}

export function TextArea({
  value,
  onChange,
  className,
  ...rest
}: Omit<ComponentProps<"textarea">, "onChange"> & {
  value: string;
  onChange: (text: string) => void;
}) {
  return (
    <textarea
      className={classes(styles.area, className)}
      {...useDraft(value, onChange)}
      {...rest}
    />
  );
}

export function SearchInput({
  label,
  value,
  onChange,
  ...rest
}: InputProps<string> & { label: string }) {
  return (
    <div className={styles.search}>
      <Search />
      <input
        className={styles.input}
        type="search"
        aria-label={label}
        placeholder={label}
        value={value}
        onChange={({ target }) => onChange(target.value)}
        {...rest}
      />
    </div>
  );
}

interface NumberProps extends InputProps<number | undefined> {
  readonly min?: number;
  readonly max?: number;
  readonly step?: number;
  readonly precision?: number;
}

/** An empty field is `undefined`. The arrow keys step. */
export function NumberInput(props: NumberProps) {
  const {
    value,
    onChange,
    min = -Infinity,
    max = Infinity,
    step = 1,
    precision,
    className,
    ...rest
  } = props;
  const round = (number: number) =>
    Number(precision === undefined ? number.toPrecision(15) : number.toFixed(precision));
  const clamp = (number: number) => Math.min(max, Math.max(min, number));
  const draft = useDraft(value === undefined ? "" : String(round(value)), (text) => {
    const number = Number(text.replace(",", "."));
    if (text.trim() === "") onChange(undefined);
    else if (Number.isFinite(number)) onChange(clamp(number));
  });
  return (
    <input
      className={classes(styles.input, className)}
      role="spinbutton"
      aria-valuenow={value}
      inputMode="decimal"
      {...draft}
      onKeyDown={(event) => {
        const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
        if (!direction) return;
        event.preventDefault();
        const from = Number(draft.value || rest.placeholder) || 0;
        draft.onChange({ target: { value: String(clamp(round(from + direction * step))) } });
      }}
      {...rest}
    />
  );
}

export function Switch({ value, onChange, ...rest }: InputProps<boolean>) {
  return (
    <input
      className={styles.switch}
      type="checkbox"
      role="switch"
      checked={value}
      onChange={({ target }) => onChange(target.checked)}
      {...rest}
    />
  );
}

export interface Option<Value> {
  readonly label: string;
  readonly value: Value;
  readonly disabled?: boolean;
}

interface ChoiceProps<Value> {
  readonly value: Value;
  readonly options: readonly Option<Value>[];
  readonly onChange: (value: Value) => void;
  readonly disabled?: boolean;
  readonly id?: string;
  readonly "aria-label"?: string;
}

/** A value that is not among the options stays visible, so that nothing changes unseen. */
export function Select<Value extends string | number | undefined>({
  value,
  options,
  onChange,
  ...rest
}: ChoiceProps<Value>) {
  const index = options.findIndex((option) => option.value === value);
  return (
    <select
      className={styles.select}
      value={index}
      onChange={({ target }) => onChange(options[Number(target.value)]!.value)}
      {...rest}
    >
      {index < 0 && (
        <option value={-1} disabled>
          {value}
        </option>
      )}
      {options.map(({ label, disabled }, at) => (
        <option key={at} value={at} disabled={disabled}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function Segmented<Value>({
  value,
  options,
  onChange,
  disabled,
  ...rest
}: ChoiceProps<Value>) {
  return (
    <div className={styles.segmented} role="group" {...rest}>
      {options.map((option, at) => (
        <button
          key={at}
          type="button"
          title={option.label}
          aria-pressed={option.value === value}
          disabled={disabled || option.disabled}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </button>
      ))}
    </div>
  );
}

interface RenameProps {
  readonly value: string;
  readonly label: string;
  readonly placeholder?: string;
  /** Gets `undefined` where the user cancels. */
  readonly onDone: (value: string | undefined) => void;
}

/** Stands in for a piece of text until Enter, Escape or a click elsewhere. */
export function RenameInput({ value, label, placeholder, onDone }: RenameProps) {
  return (
    <input
      className={classes(styles.input, styles.rename)}
      aria-label={label}
      placeholder={placeholder}
      defaultValue={value}
      autoFocus
      onFocus={({ target }) => target.select()}
      onPointerDown={(event) => event.stopPropagation()}
      onBlur={({ target }) => onDone(target.value === value ? undefined : target.value.trim())}
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Escape") currentTarget.value = value;
        if (key === "Escape" || key === "Enter") currentTarget.blur();
      }}
    />
  );
}
