// Rosbridge speaks JSON in ROS's own names, and describes types in a form of its own.
import * as z from "zod";

import type { ValueType } from "../../../extensions-sdk/api/value-type";
import { primitiveType } from "../../codecs/ros/definitions";
import { checkDepth } from "../../codecs/limits";
import { primitiveOf, shortName, type RosVersion } from "../../codecs/ros/msg-text";
import { getField } from "../../util/values";
import { isTimeType, UNKNOWN } from "../../value-type";

export const typedefsSchema = z.object({
  typedefs: z.array(
    z.object({
      type: z.string(),
      fieldnames: z.array(z.string()),
      fieldtypes: z.array(z.string()),
      /** -1 for a single value, and 0 for any length. */
      fieldarraylen: z.array(z.number()),
    }),
  ),
});

/** ROS 2's rosapi uses the names of IDL. */
const IDL_NAMES = new Map([
  ["boolean", "bool"],
  ["octet", "byte"],
  ["float", "float32"],
  ["double", "float64"],
]);

/** The first definition is the type's own. */
export function typeFromTypedefs(
  { typedefs }: z.infer<typeof typedefsSchema>,
  version: RosVersion,
) {
  function resolve(name: string, depth: number): ValueType {
    checkDepth(depth);
    const primitive = primitiveOf(IDL_NAMES.get(name) ?? name, version);
    if (primitive) return primitiveType(primitive, version);
    const typedef = typedefs.find(({ type }) => shortName(type) === shortName(name));
    if (!typedef) return UNKNOWN;
    const fields = typedef.fieldnames.map((field, at) => {
      const element = resolve(typedef.fieldtypes[at] ?? "", depth + 1);
      const length = typedef.fieldarraylen[at] ?? -1;
      const array = { kind: "array", element, length: length || undefined } as const;
      return { name: field, type: length < 0 ? element : array };
    });
    return { kind: "struct", name, fields };
  }
  return resolve(typedefs[0]?.type ?? "", 0);
}

/** A conformed value, with the parts of its times named as ROS names them. */
export function withRosTimes(value: unknown, type: ValueType, version: RosVersion): unknown {
  if (type.kind === "array" && Array.isArray(value))
    return value.map((item) => withRosTimes(item, type.element, version));
  if (type.kind !== "struct") return value;
  if (isTimeType(type)) {
    const [sec, nsec] = [getField(value, "sec"), getField(value, "nsec")];
    return version === 1 ? { secs: sec, nsecs: nsec } : { sec, nanosec: nsec };
  }
  return Object.fromEntries(
    type.fields.map((it) => [it.name, withRosTimes(getField(value, it.name), it.type, version)]),
  );
}
