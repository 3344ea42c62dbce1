import { matchesWords } from "../../../engine/util/text";
import type { SettingsTreeField } from "../../../extensions-sdk/api";
import { Combobox } from "../../ui/Combobox";
import {
  NumberInput,
  Segmented,
  Select,
  Switch,
  TextArea,
  TextInput,
  type Option,
} from "../../ui/inputs";
import { ColorInput, GradientInput } from "./ColorInput";
import { MessagePathInput } from "./MessagePathInput";
import styles from "./SettingsEditor.module.css";

type Choice = string | number | undefined;

interface FieldInputProps {
  readonly id: string;
  readonly field: SettingsTreeField;
  readonly onChange: (value: unknown) => void;
}

export function FieldInput({ id, field, onChange }: FieldInputProps) {
  const { label, readonly: readOnly } = field;
  const typed = {
    id,
    onChange,
    readOnly,
    disabled: field.disabled,
    ...(field.error && { "aria-invalid": true }),
  };
  const picked = { id, onChange, disabled: field.disabled || readOnly };

  switch (field.input) {
    case "string":
      return <TextInput {...typed} value={field.value ?? ""} placeholder={field.placeholder} />;
    case "multiline-string":
      return <TextArea {...typed} value={field.value ?? ""} placeholder={field.placeholder} />;
    case "autocomplete": {
      const suggest = (text: string) =>
        (field.items.includes(text) ? field.items : field.items.filter(matchesWords(text))).slice(
          0,
          200,
        );
      return (
        <Combobox
          {...typed}
          value={field.value ?? ""}
          placeholder={field.placeholder}
          suggest={suggest}
        />
      );
    }
    case "messagepath":
      return <MessagePathInput {...typed} field={field} />;
    case "number": {
      const { value, placeholder, min, max, step, precision } = field;
      return <NumberInput {...typed} {...{ value, placeholder, min, max, step, precision }} />;
    }
    case "vec2":
    case "vec3":
      return <VectorInput id={id} field={field} onChange={onChange} />;
    case "boolean":
      return <Switch {...picked} value={field.value ?? false} />;
    case "toggle": {
      const options = field.options.map((it): Option<Choice> =>
        typeof it === "object" ? it : { label: String(it), value: it },
      );
      return <Segmented {...picked} aria-label={label} value={field.value} options={options} />;
    }
    case "select":
      return Array.isArray(field.value) ? (
        <MultipleChoice {...picked} label={label} values={field.value} options={field.options} />
      ) : (
        <Select<Choice> {...picked} value={field.value} options={field.options} />
      );
    case "rgb":
    case "rgba":
      return <ColorInput {...picked} field={field} />;
    case "gradient":
      return <GradientInput {...picked} label={label} value={field.value} />;
  }
}

function VectorInput({
  id,
  field,
  onChange,
}: FieldInputProps & { field: { input: "vec2" | "vec3" } }) {
  const { label, min, max, step, precision, disabled, readonly: readOnly } = field;
  const axes = ["X", "Y", "Z"]
    .slice(0, field.input === "vec2" ? 2 : 3)
    .map((axis, at) => field.labels?.[at] ?? axis);
  const values = axes.map((_axis, at) => field.value?.[at]);
  return (
    <div className={styles.vector}>
      {axes.map((axis, at) => (
        <div key={at}>
          <span>{axis}</span>
          <NumberInput
            {...{ min, max, step, precision, disabled, readOnly }}
            id={at === 0 ? id : undefined}
            aria-label={`${label} ${axis}`}
            placeholder={field.placeholder?.[at]}
            value={values[at]}
            onChange={(value) => onChange(values.with(at, value))}
          />
        </div>
      ))}
    </div>
  );
}

interface MultipleChoiceProps {
  readonly label: string;
  readonly values: readonly Choice[];
  readonly options: readonly Option<Choice>[];
  readonly disabled?: boolean;
  readonly onChange: (values: Choice[]) => void;
}

function MultipleChoice({ label, values, options, disabled, onChange }: MultipleChoiceProps) {
  return (
    <div className={styles.choices} role="group" aria-label={label}>
      {options.map((option, at) => (
        <label key={at}>
          <input
            type="checkbox"
            checked={values.includes(option.value)}
            disabled={disabled || option.disabled}
            onChange={({ target }) =>
              onChange(
                target.checked
                  ? [...values, option.value]
                  : values.filter((it) => it !== option.value),
              )
            }
          />
          {option.label}
        </label>
      ))}
    </div>
  );
}
