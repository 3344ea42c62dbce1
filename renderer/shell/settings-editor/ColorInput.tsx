import { X } from "lucide-react";

import type { SettingsTreeField } from "../../../extensions-sdk/api";
import { IconButton } from "../../ui/Button";
import { TextInput } from "../../ui/inputs";
import styles from "./SettingsEditor.module.css";

const painter = new OffscreenCanvas(1, 1).getContext("2d")!;

/** Any CSS colour as `#rrggbbaa`; `undefined` where the text is no colour. */
function toHex(color: string | undefined): string | undefined {
  if (!color || !CSS.supports("color", color)) return undefined;
  painter.fillStyle = color;
  const normal = painter.fillStyle;
  if (normal.startsWith("#")) return `${normal}ff`;
  const [red = 0, green = 0, blue = 0, alpha = 1] = normal.match(/[\d.]+/g)?.map(Number) ?? [];
  return `#${[red, green, blue, alpha * 255].map((it) => Math.round(it).toString(16).padStart(2, "0")).join("")}`;
}

interface Common {
  readonly id: string;
  readonly disabled?: boolean;
  readonly onChange: (value: unknown) => void;
}

interface SwatchProps {
  readonly label: string;
  readonly color: string | undefined;
  readonly hasAlpha: boolean;
  readonly disabled?: boolean;
  readonly onChange: (color: string) => void;
}

/** The system's picker has no opacity, so the present one is kept. */
function Swatch({ label, color, hasAlpha, disabled, onChange }: SwatchProps) {
  const hex = toHex(color) ?? "#808080ff";
  return (
    <input
      className={styles.swatch}
      type="color"
      aria-label={label}
      disabled={disabled}
      value={hex.slice(0, 7)}
      onChange={({ target }) => onChange(target.value + (hasAlpha ? hex.slice(7) : ""))}
    />
  );
}

export function ColorInput({
  id,
  field,
  disabled,
  onChange,
}: Common & { field: SettingsTreeField & { input: "rgb" | "rgba" } }) {
  const { label, value, placeholder, hideClearButton } = field;
  const hasAlpha = field.input === "rgba";
  function onType(text: string): void {
    const hex = toHex(text);
    if (hex || text === "") onChange(hex?.slice(0, hasAlpha ? 9 : 7));
  }
  return (
    <div className={styles.color}>
      <Swatch
        label={`Pick ${label}`}
        color={value ?? placeholder}
        {...{ hasAlpha, disabled, onChange }}
      />
      <TextInput
        id={id}
        value={value ?? ""}
        placeholder={placeholder}
        disabled={disabled}
        onChange={onType}
      />
      {value && !hideClearButton && (
        <IconButton
          icon={X}
          label={`Clear ${label}`}
          disabled={disabled}
          onClick={() => onChange(undefined)}
        />
      )}
    </div>
  );
}

export function GradientInput(
  props: Common & { label: string; value: readonly [string, string] | undefined },
) {
  const { label, value: [from, to] = ["#000000ff", "#ffffffff"], disabled, onChange } = props;
  // Through `toHex`, so that a panel's text cannot become anything but a colour in our CSS.
  const background = `linear-gradient(to right, ${toHex(from) ?? "#000"}, ${toHex(to) ?? "#fff"})`;
  return (
    <div className={styles.color}>
      <Swatch
        label={`${label} start`}
        color={from}
        hasAlpha
        disabled={disabled}
        onChange={(it) => onChange([it, to])}
      />
      <span style={{ background }} />
      <Swatch
        label={`${label} end`}
        color={to}
        hasAlpha
        disabled={disabled}
        onChange={(it) => onChange([from, it])}
      />
    </div>
  );
}
