import { toFloat, toInteger } from "./convert";
import { exponential, toText } from "./text";
import type { Value } from "./value";

const SPEC =
  /^(?:(?<fill>.)?(?<align>[<>^]))?(?<sign>[+ ])?(?<zero>0)?(?<width>\d{1,3})?(?<group>[,_])?(?:\.(?<precision>\d\d?))?(?<type>[bdefgosxX%])?$/u;
const RADIXES = new Map(Object.entries({ b: 2, o: 8, d: 10, x: 16, X: 16 }));

/** What follows the colon in an f-string, such as `.2f` or `>8`. */
export function formatValue(value: Value, specText: string): string {
  const spec: Partial<Record<string, string>> | undefined = SPEC.exec(specText)?.groups;
  if (!spec) throw new Error(`the format "${specText}" is not supported`);
  const { type, zero, group, fill = zero ?? " " } = spec;
  const precision = spec.precision === undefined ? undefined : Number(spec.precision);
  const width = Number(spec.width ?? 0);
  const isNumber = type ? type !== "s" : typeof value === "number" || typeof value === "bigint";
  if (!isNumber || value === null) {
    return pad(
      toText(value).slice(0, value === null ? undefined : precision),
      width,
      fill,
      spec.align ?? "<",
    );
  }
  const text = numberText(value, type, precision);
  const sign = text.startsWith("-") ? "-" : (spec.sign ?? "");
  const digits = text
    .replace(/^-/, "")
    .replace(/^\d+/, (whole) => (group ? whole.replace(/\B(?=(\d{3})+$)/g, group) : whole));
  return zero && !spec.align
    ? sign + digits.padStart(width - sign.length, fill)
    : pad(sign + digits, width, fill, spec.align ?? ">");
}

function numberText(value: Value, type = "", precision?: number): string {
  const radix = RADIXES.get(type);
  if (radix) {
    const digits = toInteger(value).toString(radix);
    return type === "X" ? digits.toUpperCase() : digits;
  }
  if (!type && precision === undefined) return toText(value);
  const number = toFloat(value);
  const decimals = precision ?? 6;
  if (!Number.isFinite(number)) return toText(number);
  if (type === "f") return fixed(number, decimals);
  if (type === "%") return `${fixed(100 * number, decimals)}%`;
  if (type === "e") return exponential(number, decimals);
  const significant = Math.max(1, decimals);
  const scientific = exponential(number, significant - 1);
  const exponent = Number(scientific.split("e")[1]);
  const isPlain = exponent >= -4 && exponent < significant;
  const text = isPlain ? fixed(number, significant - 1 - exponent) : scientific;
  return text.includes(".") ? text.replace(/\.?0*(?=e|$)/, "") : text;
}

/** Python rounds an exact half to the even digit; `toFixed` rounds it up. */
function fixed(number: number, decimals: number): string {
  const isHalf = Math.abs(number * 2 ** (decimals + 1)) % 2 === 1;
  const down = number.toFixed(decimals + 1).replace(/\.?\d$/, "");
  return isHalf && /[02468]$/.test(down) ? down : number.toFixed(decimals);
}

function pad(text: string, width: number, fill: string, align: string): string {
  const spare = Math.max(0, width - text.length);
  const before = align === "<" ? 0 : align === ">" ? spare : Math.floor(spare / 2);
  return fill.repeat(before) + text + fill.repeat(spare - before);
}
