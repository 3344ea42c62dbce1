import { checkDepth } from "../limits";
import type {
  EnumDescriptor,
  FieldDescriptor,
  FileDescriptor,
  MessageDescriptor,
  Scope,
} from "./descriptor";
import { ProtoMessage, type ProtoField } from "./message";
import { SCALARS, type Scalar } from "./scalars";

const LABEL = { required: 2, repeated: 3 };
const IMPLICIT_PRESENCE = 2;
const GROUP_TYPE = 10;
const SCALAR_TYPES = new Map<number, Scalar>([
  [1, SCALARS.double],
  [2, SCALARS.float],
  [3, SCALARS.int64],
  [4, SCALARS.uint64],
  [5, SCALARS.int32],
  [6, SCALARS.fixed64],
  [7, SCALARS.fixed32],
  [8, SCALARS.bool],
  [9, SCALARS.string],
  [12, SCALARS.bytes],
  [13, SCALARS.uint32],
  [15, SCALARS.sfixed32],
  [16, SCALARS.sfixed64],
  [17, SCALARS.sint32],
  [18, SCALARS.sint64],
]);

const TIME_FIELDS: ProtoField[] = [
  { name: "sec", number: 1, of: SCALARS.seconds, presence: "implicit" },
  { name: "nsec", number: 2, of: SCALARS.int32, presence: "implicit" },
];

/** Links the named message to all the types that it uses. */
export function resolveMessage(files: readonly FileDescriptor[], name: string): ProtoMessage {
  const declared = new Map<string, { descriptor: MessageDescriptor; file: FileDescriptor }>();
  const resolved = new Map<string, ProtoField["of"]>();

  function declare(scope: Scope, path: string, file: FileDescriptor): void {
    for (const each of scope.enums) resolved.set(`${path}.${each.name}`, enumScalar(each));
    for (const descriptor of scope.messages) {
      declared.set(`${path}.${descriptor.name}`, { descriptor, file });
      declare(descriptor, `${path}.${descriptor.name}`, file);
    }
  }

  /** protoc writes full names; other writers leave them relative, to be sought outwards. */
  function fullName(typeName: string, scope: string): string {
    if (typeName.startsWith(".")) return typeName;
    const candidate = `${scope}.${typeName}`;
    if (scope === "" || declared.has(candidate) || resolved.has(candidate)) return candidate;
    return fullName(typeName, scope.slice(0, scope.lastIndexOf(".")));
  }

  function resolve(path: string, depth: number): ProtoField["of"] {
    const known = resolved.get(path);
    if (known) return known;
    checkDepth(depth);
    const declaration = declared.get(path);
    if (!declaration) throw new Error(`the definition of ${path.slice(1)} is missing`);
    const { descriptor, file } = declaration;
    const message = new ProtoMessage(path.slice(1));
    resolved.set(path, message);
    for (const field of descriptor.fields) {
      if (field.type === GROUP_TYPE) continue;
      const of = SCALAR_TYPES.get(field.type) ?? resolve(fullName(field.typeName, path), depth + 1);
      const presence = descriptor.options?.isMapEntry ? "implicit" : presenceOf(field, of, file);
      message.add({ name: field.name, number: field.number, of, presence, oneof: field.oneof });
    }
    return message;
  }

  for (const file of files) declare(file, file.name && `.${file.name}`, file);
  resolved.set(".google.protobuf.Timestamp", new ProtoMessage("time", TIME_FIELDS));
  resolved.set(".google.protobuf.Duration", new ProtoMessage("duration", TIME_FIELDS));
  const root = resolve(fullName(name, ""), 0);
  if (!(root instanceof ProtoMessage)) throw new Error(`${name} is an enum, not a message`);
  return root;
}

function enumScalar({ members }: EnumDescriptor): Scalar {
  return { ...SCALARS.int32, type: { kind: "number", primitive: "int32", members } };
}

function presenceOf(
  field: FieldDescriptor,
  of: ProtoField["of"],
  file: FileDescriptor,
): ProtoField["presence"] {
  if (field.label === LABEL.repeated) return "repeated";
  // An `optional` field of proto3 is a oneof with one member.
  if (of instanceof ProtoMessage || field.oneof !== undefined) return "optional";
  if (file.syntax === "proto3" || field.label === LABEL.required) return "implicit";
  const stated = field.options?.features?.fieldPresence || file.options?.features?.fieldPresence;
  return stated === IMPLICIT_PRESENCE ? "implicit" : "optional";
}
