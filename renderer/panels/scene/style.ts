// A layer's settings are declared once, for reading them from a layout and for the editor.
import { vector, type Vector } from "../../../engine/transforms/pose";
import { clamp } from "../../../engine/util/numbers";
import { getField } from "../../../engine/util/values";
import type { SettingsTreeField, SettingsTreeFields } from "../../../extensions-sdk/api";
import { parseColor } from "./colors";
import type { Color } from "./messages/fields";

interface Setting<Value> {
  /** What is not valid counts as unset. */
  read(saved: unknown): Value;
  field(saved: unknown): SettingsTreeField;
}

export type Style = Record<string, Setting<unknown>>;
export type Values<Of extends Style> = { readonly [Key in keyof Of]: ReturnType<Of[Key]["read"]> };

const isNumber = (saved: unknown): saved is number => Number.isFinite(saved);
const isText = (saved: unknown) => typeof saved === "string";

export function amount<Fallback extends number | undefined>(
  label: string,
  fallback: Fallback,
  limits: { min?: number; max?: number; step?: number } = { min: 0, step: 0.1 },
): Setting<number | Fallback> {
  const { min = -Infinity, max = Infinity } = limits;
  const read = (saved: unknown) => (isNumber(saved) ? clamp(saved, min, max) : fallback);
  return {
    read,
    field: (saved) => ({
      label,
      input: "number",
      value: read(saved),
      placeholder: "Auto",
      ...limits,
    }),
  };
}

export function toggle(label: string, fallback: boolean): Setting<boolean> {
  const read = (saved: unknown) => (typeof saved === "boolean" ? saved : fallback);
  return { read, field: (saved) => ({ label, input: "boolean", value: read(saved) }) };
}

export function words(label: string, fallback = ""): Setting<string> {
  const read = (saved: unknown) => (isText(saved) ? saved : fallback);
  return { read, field: (saved) => ({ label, input: "string", value: read(saved) }) };
}

/** From values to their labels. The first is the default. */
export function choice<Value extends string>(
  label: string,
  labels: Record<Value, string>,
): Setting<Value> {
  const options = Object.entries<string>(labels).map(([value, label]) => ({ value, label }));
  const read = (saved: unknown) =>
    (options.find(({ value }) => value === saved) ?? options[0]!).value as Value;
  return { read, field: (saved) => ({ label, input: "select", value: read(saved), options }) };
}

export function paint(label: string, fallback: string): Setting<Color> {
  const css = (saved: unknown) => (isText(saved) ? saved : fallback);
  return {
    read: (saved) => parseColor(css(saved)),
    field: (saved) => ({ label, input: "rgba", value: css(saved) }),
  };
}

export function optionalPaint(label: string, placeholder: string): Setting<Color | undefined> {
  return {
    read: (saved) => (isText(saved) && saved ? parseColor(saved) : undefined),
    field: (saved) => ({
      label,
      input: "rgba",
      value: isText(saved) ? saved : undefined,
      placeholder,
    }),
  };
}

export function gradient(label: string, fallback: [string, string]): Setting<[string, string]> {
  const read = (saved: unknown) =>
    Array.isArray(saved) && saved.length === 2 && saved.every(isText)
      ? (saved as [string, string])
      : fallback;
  return { read, field: (saved) => ({ label, input: "gradient", value: read(saved) }) };
}

export function triple(label: string, fallback: [number, number, number]): Setting<Vector> {
  const values = (saved: unknown) =>
    fallback.map((each, at) =>
      Array.isArray(saved) && isNumber(saved[at]) ? saved[at] : each,
    ) as typeof fallback;
  return {
    read: (saved) => vector(...values(saved)),
    field: (saved) => ({ label, input: "vec3", value: values(saved), step: 0.1 }),
  };
}

export function readStyle<Of extends Style>(style: Of, saved: unknown): Values<Of> {
  const entries = Object.entries(style).map(([key, setting]) => [
    key,
    setting.read(getField(saved, key)),
  ]);
  return Object.fromEntries(entries) as Values<Of>;
}

/** The editor's fields, without those that `shown` sets to false. */
export function styleFields<Of extends Style>(
  style: Of,
  saved: unknown,
  shown: Partial<Record<keyof Of, boolean>> = {},
): SettingsTreeFields {
  const entries = Object.entries(style).filter(([key]) => shown[key] !== false);
  return Object.fromEntries(
    entries.map(([key, setting]) => [key, setting.field(getField(saved, key))]),
  );
}

/** A choice among names from the data. A saved name that the data lacks stays on offer. */
export function nameField(
  label: string,
  value: string | undefined,
  names: Iterable<string>,
  none?: string,
): SettingsTreeField {
  const options = [...new Set([...names, ...(value ? [value] : [])])].map((name) => ({
    label: name,
    value: name,
  }));
  return {
    label,
    input: "select",
    value: value ?? "",
    options: none ? [{ label: none, value: "" }, ...options] : options,
  };
}
