// The binary frames of the Foxglove WebSocket protocol, and the JSON that clients send.
import * as z from "zod";

import type { Nanos } from "../../engine/time";
import { textOf, viewOf } from "../../engine/util/bytes";

export const CLIENT_OPCODES = { publish: 1, call: 2 };
const SERVER_OPCODES = { message: 1, time: 2, response: 3, asset: 4 };

export function messageFrame(subscriptionId: number, time: Nanos, data: Uint8Array): Uint8Array {
  const frame = Buffer.allocUnsafe(13 + data.length);
  frame[0] = SERVER_OPCODES.message;
  frame.writeUInt32LE(subscriptionId, 1);
  frame.writeBigUInt64LE(time, 5);
  frame.set(data, 13);
  return frame;
}

export function timeFrame(time: Nanos): Uint8Array {
  const frame = Buffer.alloc(9, SERVER_OPCODES.time);
  frame.writeBigUInt64LE(time, 1);
  return frame;
}

export interface CallFrame {
  readonly serviceId: number;
  readonly callId: number;
  readonly encoding: string;
  readonly data: Uint8Array;
}

export function parseCall(frame: Uint8Array): CallFrame {
  const view = viewOf(frame);
  const dataAt = 13 + view.getUint32(9, true);
  if (dataAt > frame.length) throw new Error("the service call is cut short");
  return {
    serviceId: view.getUint32(1, true),
    callId: view.getUint32(5, true),
    encoding: textOf(frame.subarray(13, dataAt)),
    data: frame.subarray(dataAt),
  };
}

export function responseFrame({ serviceId, callId, encoding, data }: CallFrame): Uint8Array {
  const opcode = Uint8Array.of(SERVER_OPCODES.response);
  return Buffer.concat([opcode, uint32(serviceId), uint32(callId), ...sized(encoding), data]);
}

/** A string is the reason for a failure. */
export function assetFrame(requestId: number, result: Uint8Array | string): Uint8Array {
  const rest =
    typeof result === "string"
      ? [Uint8Array.of(1), ...sized(result)]
      : [Uint8Array.of(0), ...sized(""), result];
  return Buffer.concat([Uint8Array.of(SERVER_OPCODES.asset), uint32(requestId), ...rest]);
}

function uint32(value: number): Uint8Array {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

const sized = (text: string) => [uint32(Buffer.byteLength(text)), Buffer.from(text)];

const id = z.uint32();
const text = z.string();
const parameterNames = z.array(text);
const op = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  z.object({ op: z.literal(name), ...shape });

const clientChannel = z.object({
  id,
  topic: text,
  encoding: text,
  schemaName: text,
  schema: text.optional(),
  schemaEncoding: text.optional(),
});

export const clientMessageSchema = z.discriminatedUnion("op", [
  op("subscribe", { subscriptions: z.array(z.object({ id, channelId: id })) }),
  op("unsubscribe", { subscriptionIds: z.array(id) }),
  op("advertise", { channels: z.array(clientChannel) }),
  op("unadvertise", { channelIds: z.array(id) }),
  op("getParameters", { parameterNames, id: text.optional() }),
  op("setParameters", {
    parameters: z.array(
      z.object({ name: text, value: z.unknown().optional(), type: text.optional() }),
    ),
    id: text.optional(),
  }),
  op("subscribeParameterUpdates", { parameterNames }),
  op("unsubscribeParameterUpdates", { parameterNames }),
  op("fetchAsset", { uri: text, requestId: id }),
]);

export type ClientMessage<Op = string> = Extract<z.infer<typeof clientMessageSchema>, { op: Op }>;
export type ClientChannel = z.infer<typeof clientChannel>;
