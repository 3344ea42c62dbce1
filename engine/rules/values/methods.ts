import type { Match } from "../regex/pattern";
import { asIndex, asList, asText } from "./convert";
import { describe } from "./text";
import { is, itemsOf, listOf, type Value } from "./value";

export interface Method {
  /** Optional ones end in `?`. */
  readonly parameters: readonly string[];
  readonly apply: (self: Value, ...values: Value[]) => Value;
}

function onText(parameters: string[], apply: (text: string, ...values: Value[]) => Value): Method {
  return { parameters, apply: (self, ...values) => apply(asText(self), ...values) };
}

function onMatch(parameters: string[], apply: (match: Match, ...values: Value[]) => Value): Method {
  return {
    parameters,
    apply(self, ...values) {
      if (!is(self, "match")) throw new Error(`${describe(self)} is not a match of regex_search`);
      return apply(self, ...values);
    },
  };
}

const matching = (pattern: RegExp) => onText([], (text) => pattern.test(text));

function stripping(ends: { start?: boolean; end?: boolean }): Method {
  return onText(["chars?"], (text, chars?: Value) => {
    const isKept = (each: string) =>
      chars === undefined ? /\S/.test(each) : !asText(chars).includes(each);
    const characters = Array.from(text);
    if (!characters.some(isKept)) return "";
    const end = ends.end ? characters.findLastIndex(isKept) + 1 : undefined;
    return characters.slice(ends.start ? characters.findIndex(isKept) : 0, end).join("");
  });
}

export const METHODS = new Map<string, Method>(
  Object.entries({
    lower: onText([], (text) => text.toLowerCase()),
    upper: onText([], (text) => text.toUpperCase()),
    strip: stripping({ start: true, end: true }),
    lstrip: stripping({ start: true }),
    rstrip: stripping({ end: true }),
    startswith: onText(["prefix"], (text, any) => choices(any).some((it) => text.startsWith(it))),
    endswith: onText(["suffix"], (text, any) => choices(any).some((it) => text.endsWith(it))),
    removeprefix: onText(["prefix"], (text, prefix) =>
      text.startsWith(asText(prefix)) ? text.slice(asText(prefix).length) : text,
    ),
    removesuffix: onText(["suffix"], (text, suffix) =>
      text.endsWith(asText(suffix)) ? text.slice(0, text.length - asText(suffix).length) : text,
    ),
    find: onText(["sub"], (text, sub) => position(text, text.indexOf(asText(sub)))),
    rfind: onText(["sub"], (text, sub) => position(text, text.lastIndexOf(asText(sub)))),
    count: onText(["sub"], (text, sub) => BigInt(text.split(asText(sub)).length - 1)),
    replace: onText(["old", "new"], (text, old, next) =>
      text.replaceAll(asText(old), () => asText(next)),
    ),
    split: onText(["sep?", "maxsplit?"], split),
    splitlines: onText([], (text) => listOf(text ? text.replace(/\r?\n$/, "").split(/\r?\n/) : [])),
    join: onText(["items"], (text, items) => itemsOf(asList(items)).map(asText).join(text)),
    isdigit: matching(/^\p{Nd}+$/u),
    isnumeric: matching(/^\p{N}+$/u),
    isalpha: matching(/^\p{L}+$/u),
    isalnum: matching(/^[\p{L}\p{N}]+$/u),
    isspace: matching(/^\s+$/),
    islower: onText([], (text) => /\p{Ll}/u.test(text) && !/\p{Lu}/u.test(text)),
    isupper: onText([], (text) => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text)),
    group: onMatch(["group?"], groupOf),
    groups: onMatch([], ({ groups }) => listOf(groups.slice(1))),
  }),
);

export function groupOf({ groups, names }: Match, key: Value = 0n): Value {
  const group = groups[typeof key === "string" ? (names.get(key) ?? -1) : asIndex(key)];
  if (group === undefined) throw new Error(`the pattern has no group ${describe(key)}`);
  return group;
}

function choices(value: Value): string[] {
  return is(value, "list") ? itemsOf(value).map(asText) : [asText(value)];
}

/** Python counts code points. */
function position(text: string, offset: number): bigint {
  return BigInt(offset < 0 ? -1 : Array.from(text.slice(0, offset)).length);
}

function split(text: string, separator?: Value, limit: Value = -1n): Value {
  if (separator === undefined) return listOf(text.split(/\s+/).filter(Boolean));
  const parts = text.split(asText(separator));
  const most = asIndex(limit);
  if (most < 0 || most >= parts.length) return listOf(parts);
  return listOf([...parts.slice(0, most), parts.slice(most).join(asText(separator))]);
}
