import type { Field, StructType } from "../../../extensions-sdk/api/value-type";
import { getField, setField } from "../../util/values";
import { checkDepth } from "../limits";
import type { Scalar } from "./scalars";
import { WIRE, type Wire } from "./wire";

export interface ProtoField {
  readonly name: string;
  readonly number: number;
  readonly of: Scalar | ProtoMessage;
  /** Where the bytes lack the field, an `implicit` one is zero and an `optional` one is absent. */
  readonly presence: "implicit" | "optional" | "repeated";
  /** Fields with the same number here exclude each other. */
  readonly oneof?: number;
}

type Decoded = Record<string, unknown>;

/** A message type. Fields are added afterwards, so that types can contain each other. */
export class ProtoMessage {
  readonly type: StructType;
  readonly wireType = WIRE.sized;
  readonly fields: ProtoField[] = [];
  readonly #typeFields: Field[] = [];
  readonly #byNumber = new Map<number, ProtoField>();

  constructor(name: string, fields: readonly ProtoField[] = []) {
    this.type = { kind: "struct", name, fields: this.#typeFields };
    for (const field of fields) this.add(field);
  }

  add(field: ProtoField): void {
    const { name, number, of, presence } = field;
    this.fields.push(field);
    this.#byNumber.set(number, field);
    this.#typeFields.push({
      name,
      type: presence === "repeated" ? { kind: "array", element: of.type } : of.type,
    });
  }

  /** A message that comes twice is merged, as the specification demands: pass the first as `into`. */
  decode(wire: Wire, depth = 0, into = this.#defaults(depth)): Decoded {
    while (wire.at < wire.end) {
      const tag = wire.varint();
      const field = this.#byNumber.get(tag >>> 3);
      if (field && accepts(field, tag & 7)) this.#readField(wire, field, tag & 7, into, depth);
      else wire.skip(tag & 7);
    }
    return into;
  }

  #readField(wire: Wire, field: ProtoField, wireType: number, into: Decoded, depth: number): void {
    const { name, of } = field;
    if (field.presence === "repeated") {
      const list = into[name] as unknown[];
      if (of instanceof ProtoMessage) list.push(of.decode(wire.sized(), depth + 1));
      else if (wireType === of.wireType) list.push(of.read(wire));
      else for (const packed = wire.sized(); packed.at < packed.end;) list.push(of.read(packed));
      return;
    }
    const value =
      of instanceof ProtoMessage
        ? of.decode(wire.sized(), depth + 1, getField(into, name) as Decoded | undefined)
        : of.read(wire);
    if (field.oneof !== undefined) {
      for (const other of this.fields) {
        if (other.oneof === field.oneof) Reflect.deleteProperty(into, other.name);
      }
    }
    setField(into, name, value);
  }

  #defaults(depth: number): Decoded {
    checkDepth(depth);
    const message: Decoded = {};
    for (const { name, of, presence } of this.fields) {
      if (presence === "repeated") setField(message, name, []);
      if (presence !== "implicit") continue;
      setField(message, name, of instanceof ProtoMessage ? of.#defaults(depth + 1) : of.zero);
    }
    return message;
  }
}

/** A value of another wire type than the schema's counts as an unknown field. */
export function accepts({ of, presence }: ProtoField, wireType: number): boolean {
  return wireType === of.wireType || (presence === "repeated" && wireType === WIRE.sized);
}
