import { quoteField, quoteText } from "../../../engine/paths/parse";
import { getField, isList, isRecord, type List } from "../../../engine/util/values";
import { UNKNOWN } from "../../../engine/value-type";
import type { ValueType } from "../../../extensions-sdk/api";
import type { Match } from "../../ui/path-history";

/** One value of a message, with what it was before where messages are compared. */
export interface Node {
  /** Names the node across messages, so that it stays open or closed. */
  readonly key: string;
  readonly label: string;
  /** The message path that gives this value. */
  readonly path: string;
  readonly type: ValueType;
  readonly value: unknown;
  readonly before?: unknown;
  /** Set for a stretch of a long list, which `value` then is the whole of. */
  readonly stretch?: readonly [from: number, to: number];
}

export interface Row extends Node {
  readonly depth: number;
  /** `undefined` for a value without parts. */
  readonly isOpen?: boolean;
  readonly differs: boolean;
}

export interface TreeView {
  readonly expansion: "auto" | "all" | "none";
  /** What the user has opened and closed. */
  readonly toggled: ReadonlyMap<string, boolean>;
  readonly diff?: "changes" | "full";
}

/** A longer list is shown in stretches, so that opening a camera image does not make a million rows. */
const LONGEST_STRETCH = 100;
const LONGEST_OPEN_LIST = 12;
/** Nothing opens by itself beyond this many rows. */
const MOST_AUTOMATIC_ROWS = 5000;
const IDENTIFYING_FIELDS = ["id", "name", "key", "child_frame_id"];

/** A path that gives one message shows its fields; any other shows each value that it gives. */
export function rootsOf(
  path: string,
  type: ValueType,
  match: Match,
  before: Match | undefined,
): Node[] {
  const count = Math.max(match.values.length, before?.values.length ?? 0);
  const roots = Array.from({ length: count }, (_, index) => ({
    key: String(index),
    label: count > 1 ? String(index) : "value",
    path,
    type,
    value: match.values[index],
    before: before?.values[index],
  }));
  return count === 1 && isRecord(match.values[0]) ? partsOf(roots[0]!) : roots;
}

export function listRows(roots: readonly Node[], view: TreeView): Row[] {
  const rows: Row[] = [];
  function add(node: Node, depth: number): void {
    const differs = view.diff !== undefined && nodeDiffers(node);
    if (view.diff === "changes" && !differs) return;
    const opens = rows.length < MOST_AUTOMATIC_ROWS && opensByItself(node, view);
    const isOpen = hasParts(node) ? (view.toggled.get(node.key) ?? opens) : undefined;
    rows.push({ ...node, depth, isOpen, differs });
    if (isOpen) for (const part of partsOf(node)) add(part, depth + 1);
  }
  for (const root of roots) add(root, 0);
  return rows;
}

function hasParts({ value, before }: Node): boolean {
  const shown = value ?? before;
  return isList(shown) ? shown.length > 0 : isRecord(shown) && Object.keys(shown).length > 0;
}

function opensByItself({ value, before, stretch }: Node, { expansion, diff }: TreeView): boolean {
  const shown = value ?? before;
  if (expansion === "none" || stretch) return false;
  if (!isList(shown)) return true;
  if (expansion === "all" || diff === "changes") return shown.length <= LONGEST_STRETCH;
  return shown.length <= LONGEST_OPEN_LIST && typeof shown[0] === "object";
}

export function partsOf(node: Node): Node[] {
  const { key, path, type, value, before } = node;
  if (isList(value ?? before)) return elementsOf(node);
  const names = new Set(
    [value, before].flatMap((record) => (isRecord(record) ? Object.keys(record) : [])),
  );
  return [...names].map((name) => ({
    key: `${key}.${quoteField(name)}`,
    label: name,
    path: `${path}.${quoteField(name)}`,
    type:
      (type.kind === "struct" && type.fields.find((field) => field.name === name)?.type) || UNKNOWN,
    value: getField(value, name),
    before: getField(before, name),
  }));
}

function elementsOf(node: Node): Node[] {
  const { key, path, type, stretch } = node;
  const [list, listBefore] = [asList(node.value), asList(node.before)];
  const [from, to] = stretch ?? [0, Math.max(list.length, listBefore.length)];
  let step = 1;
  while (to - from > step * LONGEST_STRETCH) step *= LONGEST_STRETCH;

  const parts: Node[] = [];
  for (let index = from; index < to; index += step) {
    const end = Math.min(to, index + step);
    parts.push(
      step > 1
        ? {
            ...node,
            key: `${key}[${index}:]`,
            label: `${index} … ${end - 1}`,
            stretch: [index, end],
          }
        : {
            key: `${key}[${index}]`,
            label: String(index),
            path: path + selectorFor(list, index),
            type: type.kind === "array" ? type.element : UNKNOWN,
            value: list[index],
            before: listBefore[index],
          },
    );
  }
  return parts;
}

/** An element's place can change from message to message; where it has a name, that does not. */
function selectorFor(list: List, index: number): string {
  for (const name of list.length <= LONGEST_STRETCH ? IDENTIFYING_FIELDS : []) {
    const id = getField(list[index], name);
    if (!["string", "number", "bigint"].includes(typeof id) || id === "") continue;
    if (Array.from(list).filter((element) => getField(element, name) === id).length > 1) continue;
    return `[:]{${name}==${typeof id === "string" ? quoteText(id) : String(id)}}`;
  }
  return `[${index}]`;
}

const asList = (value: unknown): List => (isList(value) ? value : []);

function nodeDiffers({ value, before, stretch }: Node): boolean {
  return stretch ? listsDiffer(asList(value), asList(before), ...stretch) : differ(value, before);
}

function differ(a: unknown, b: unknown): boolean {
  if (isList(a) && isList(b)) return a.length !== b.length || listsDiffer(a, b, 0, a.length);
  if (!isRecord(a) || !isRecord(b)) return !Object.is(a, b);
  const names = Object.keys(a);
  return (
    names.length !== Object.keys(b).length ||
    names.some((name) => differ(a[name], getField(b, name)))
  );
}

function listsDiffer(a: List, b: List, from: number, to: number): boolean {
  for (let index = from; index < to; index++)
    if (a[index] !== b[index] && differ(a[index], b[index])) return true;
  return false;
}
