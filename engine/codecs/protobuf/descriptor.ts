import { viewOf } from "../../util/bytes";
import { ProtoMessage, type ProtoField } from "./message";
import { SCALARS } from "./scalars";
import { Wire } from "./wire";

// The part of google/protobuf/descriptor.proto that decoding needs, in the decoder's own terms.

export interface Options {
  readonly features?: { readonly fieldPresence: number };
}

export interface FieldDescriptor {
  readonly name: string;
  readonly number: number;
  readonly label: number;
  readonly type: number;
  readonly typeName: string;
  readonly oneof?: number;
  readonly options?: Options;
}

export interface EnumDescriptor {
  readonly name: string;
  readonly members: { readonly name: string; readonly value: number }[];
}

export interface Scope {
  /** Of a file: its package. */
  readonly name: string;
  readonly messages: MessageDescriptor[];
  readonly enums: EnumDescriptor[];
}

export interface MessageDescriptor extends Scope {
  readonly fields: FieldDescriptor[];
  readonly options?: { readonly isMapEntry: boolean };
}

export interface FileDescriptor extends Scope {
  readonly syntax: string;
  readonly options?: Options;
}

const field =
  (presence: ProtoField["presence"]) =>
  (name: string, number: number, of: ProtoField["of"]): ProtoField => ({
    name,
    number,
    of,
    presence,
  });
const [plain, optional, repeated] = [field("implicit"), field("optional"), field("repeated")];
const message = (...fields: ProtoField[]) => new ProtoMessage("", fields);
const { bool, int32, string } = SCALARS;

const FEATURES = message(plain("fieldPresence", 1, int32));
const FIELD = message(
  plain("name", 1, string),
  plain("number", 3, int32),
  plain("label", 4, int32),
  plain("type", 5, int32),
  plain("typeName", 6, string),
  optional("options", 8, message(optional("features", 21, FEATURES))),
  optional("oneof", 9, int32),
);
const ENUM = message(
  plain("name", 1, string),
  repeated("members", 2, message(plain("name", 1, string), plain("value", 2, int32))),
);
const MESSAGE = message(
  plain("name", 1, string),
  repeated("fields", 2, FIELD),
  repeated("enums", 4, ENUM),
  optional("options", 7, message(plain("isMapEntry", 7, bool))),
);
MESSAGE.add(repeated("messages", 3, MESSAGE));
const FILE = message(
  plain("name", 2, string),
  repeated("messages", 4, MESSAGE),
  repeated("enums", 5, ENUM),
  optional("options", 8, message(optional("features", 50, FEATURES))),
  plain("syntax", 12, string),
);
const FILE_SET = message(repeated("files", 1, FILE));

export function parseFileDescriptorSet(bytes: Uint8Array): FileDescriptor[] {
  return FILE_SET.decode(new Wire(viewOf(bytes), 0, bytes.length)).files as FileDescriptor[];
}
