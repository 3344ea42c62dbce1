/** In the order of DataTamer's type ids, which its hash depends on. */
export const BASIC_TYPES = [
  "bool",
  "char",
  "int8",
  "uint8",
  "int16",
  "uint16",
  "int32",
  "uint32",
  "int64",
  "uint64",
  "float32",
  "float64",
] as const;

export type BasicType = (typeof BASIC_TYPES)[number];
export type Members = Readonly<Record<string, LoggedType>>;

export interface CustomType<Of extends Members = Members> {
  readonly name: string;
  readonly members: Of;
}

export interface ArrayOf<Element extends BasicType | CustomType = BasicType | CustomType> {
  readonly element: Element;
  /** Absent for a vector, whose length can change from one snapshot to the next. */
  readonly length?: number;
}

export type LoggedType = BasicType | CustomType | ArrayOf;

/** What a getter gives for a type. A `char` is its byte. */
export type ValueOf<Type> = Type extends "bool"
  ? boolean
  : Type extends "int64" | "uint64"
    ? bigint
    : Type extends BasicType
      ? number
      : Type extends { readonly element: infer Element }
        ? ArrayLike<ValueOf<Element>>
        : Type extends { readonly members: infer Of }
          ? { readonly [Name in keyof Of]: ValueOf<Of[Name]> }
          : never;

const LONGEST_FIXED_ARRAY = 0xffff;

export const isArray = (type: LoggedType): type is ArrayOf =>
  typeof type === "object" && "element" in type;

/** A vector or, with a length, a fixed array. */
export function arrayOf<const Element extends BasicType | CustomType>(
  element: Element,
  length?: number,
): ArrayOf<Element> {
  checkType(element);
  if (isArray(element))
    throw new Error("An array cannot hold arrays; put the inner one in a custom type");
  if (
    length !== undefined &&
    !(Number.isInteger(length) && length > 0 && length <= LONGEST_FIXED_ARRAY)
  )
    throw new Error(`A fixed array holds 1 to ${LONGEST_FIXED_ARRAY} elements, not ${length}`);
  return { element, length };
}

/** Members are logged in the order in which they are written here. */
export function customType<const Of extends Members>(name: string, members: Of): CustomType<Of> {
  if (!/^[\p{L}_][^\s[\]]*$/u.test(name) || BASIC_TYPES.includes(name as BasicType))
    throw new Error(`${JSON.stringify(name)} cannot be the name of a custom type`);
  for (const [member, type] of Object.entries(members)) {
    checkFieldName(member);
    checkType(type);
  }
  return { name, members: { ...members } };
}

export function checkFieldName(name: string): void {
  if (!/^\S+$/.test(name))
    throw new Error(`${JSON.stringify(name)} cannot be a name: it is empty or has white space`);
}

/** For callers without a compiler. */
export function checkType(type: unknown): void {
  const isMade =
    typeof type === "object" && type !== null && ("members" in type || "element" in type);
  if (isMade || BASIC_TYPES.includes(type as BasicType)) return;
  throw new Error(
    `${String(type)} is not a type: use arrayOf, customType or one of ${BASIC_TYPES.join(", ")}`,
  );
}

/** As a schema writes it. */
export function typeText(type: LoggedType): string {
  if (isArray(type)) return `${typeText(type.element)}[${type.length ?? ""}]`;
  return typeof type === "string" ? type : type.name;
}
