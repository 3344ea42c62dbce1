// The text of ROS message definitions. The stock parser refuses a text that lacks a dependency, and
// some default values that the generators accept; decoding needs neither.

export type RosVersion = 1 | 2;

export interface Entry {
  readonly name: string;
  /** A primitive, or a message type as written. */
  readonly type: string;
  readonly isArray: boolean;
  readonly length?: number;
  /** Set for a constant, as written. */
  readonly constant?: string;
}

const SEPARATOR = /^\s*={3,}\s*$/m;
const TITLE = /^\s*(?:MSG|SRV|ACTION|IDL):\s*(\S+)/;
const ENTRY = /^([^\s[<]+)(?:<=\d+)?\s*(\[(?:<=\d+|(\d*))\])?\s+([^\s=]+)\s*(?:=\s*(.*))?/;
const PRIMITIVE = /^(?:bool|byte|char|w?string|time|duration|float(?:32|64)|u?int(?:8|16|32|64))$/;
const BUILTIN_TIMES = new Map([
  ["builtin_interfaces/Time", "time"],
  ["builtin_interfaces/Duration", "duration"],
]);

/** `pkg/msg/Type` and `pkg/Type` are one type. */
export function shortName(name: string): string {
  return name.replace(/\/(?:msg|srv|action)\//, "/");
}

/** The text of each type by short name. The first is the message's own. */
export function splitSections(name: string, text: string): Map<string, string> {
  const parts = text.split(SEPARATOR);
  // rosbag2 can start with a separator and a title for the message's own section too.
  const title = TITLE.exec(parts[1] ?? "");
  if (parts[0]!.trim() === "" && title && shortName(name).startsWith(shortName(title[1]!)))
    parts.shift();
  const sections = new Map([[shortName(name), parts[0]!.replace(TITLE, "")]]);
  for (const part of parts.slice(1)) {
    const type = shortName(TITLE.exec(part)?.[1] ?? "");
    if (!sections.has(type)) sections.set(type, part.replace(TITLE, ""));
  }
  return sections;
}

export function joinSections(own: string, others: Iterable<readonly [string, string]>): string {
  const titled = Array.from(others, ([name, text]) => `MSG: ${name}\n${text.trim()}`);
  return `${[own.trim(), ...titled].join(`\n${"=".repeat(80)}\n`)}\n`;
}

export function parseEntries(section: string): Entry[] {
  const lines = section.split("\n").map((line) => line.split("#", 1)[0]!.trim());
  return lines.filter(Boolean).map((line) => {
    const [, type, brackets, length, name, constant] = ENTRY.exec(line) ?? [];
    if (!type || !name) throw new Error(`"${line.slice(0, 80)}" in its definition is not a field`);
    return {
      name,
      type,
      isArray: Boolean(brackets),
      length: length ? Number(length) : undefined,
      constant,
    };
  });
}

/** The primitive that a type stands for, in its usual name; nothing for a message type. */
export function primitiveOf(type: string, version: RosVersion): string | undefined {
  if (type === "char") return "uint8";
  if (type === "byte") return version === 1 ? "int8" : "uint8";
  if (PRIMITIVE.test(type)) return type;
  return version === 2 ? BUILTIN_TIMES.get(shortName(type)) : undefined;
}

/** The short name of a type as `user` writes it, which can leave out the package. */
export function resolveName(
  type: string,
  user: string,
  known: ReadonlyMap<string, unknown>,
): string {
  if (type.includes("/")) return shortName(type);
  const inPackage = `${user.split("/", 1)[0]!}/${type}`;
  const candidates = type === "Header" ? ["std_msgs/Header", inPackage] : [inPackage, type];
  return (
    candidates.find((name) => known.has(name)) ??
    [...known.keys()].find((name) => name !== user && name.endsWith(`/${type}`)) ??
    candidates[0]!
  );
}
