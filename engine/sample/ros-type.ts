import type { MessageDefinition } from "@foxglove/message-definition";
import { parse, stringify } from "@foxglove/rosmsg";
import { ros2humble } from "@foxglove/rosmsg-msgs-common";
import { MessageWriter } from "@foxglove/rosmsg2-serialization";

export interface RosType {
  /** As ROS 2 spells it: `sensor_msgs/msg/Imu`. */
  readonly name: string;
  /** The `ros2msg` text, with every type that it uses. */
  readonly schema: string;
  /** Fields that are left out get their defaults. */
  serialize(message: object): Uint8Array;
}

const STANDARD = new Map<string, MessageDefinition>(Object.entries(ros2humble));
/** The library holds these under their ROS 1 names, which ROS 2 tools do not know. */
const TIME_TYPES = new Map([
  ["time", "builtin_interfaces/Time"],
  ["duration", "builtin_interfaces/Duration"],
]);

/** A standard type by its name (`sensor_msgs/Imu`), or a custom one from its `.msg` text. */
export function rosType(name: string, text?: string): RosType {
  const used = new Map<string, MessageDefinition>();
  function use(typeName: string, definition = STANDARD.get(typeName)): void {
    if (!definition) throw new Error(`${typeName} is not a standard ROS 2 type`);
    const definitions = definition.definitions.map((field) => {
      const type = TIME_TYPES.get(field.type);
      return type ? { ...field, type, isComplex: true } : field;
    });
    used.set(typeName, { name: typeName, definitions });
    for (const { isComplex, type } of definitions) if (isComplex && !used.has(type)) use(type);
  }
  use(name, text === undefined ? undefined : parse(text, { ros2: true, skipTypeFixup: true })[0]);
  const writer = new MessageWriter([...used.values()]);
  return {
    name: name.replace("/", "/msg/"),
    schema: stringify([...used.values()]),
    serialize: (message) => writer.writeMessage(message),
  };
}
