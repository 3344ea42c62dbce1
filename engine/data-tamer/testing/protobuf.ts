import protobuf from "protobufjs";
import "protobufjs/ext/descriptor.js";

/** Decodes with protobufjs. Fields that are not set have no key, and 64-bit integers are strings. */
export function protobufDecoder({ name, data }) {
  const type = protobuf.Root.fromDescriptor(data, { keepCase: true }).lookupType(name);
  return (bytes) => type.toObject(type.decode(bytes), { longs: String });
}
