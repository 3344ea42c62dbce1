import * as z from "zod";

const text = z.string();
const texts = z.array(text);
/** Channel ids have 64 bits. */
const id = z.union([z.number(), z.bigint()]);
const time = z.object({ sec: z.number(), nsec: z.number() });
const optional = <Type extends z.ZodType>(type: Type) =>
  type.nullish().transform((value) => value ?? undefined);
const definition = z.object({
  encoding: text,
  schemaName: text.default(""),
  schema: optional(text),
  schemaEncoding: optional(text),
});
const op = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  z.object({ op: z.literal(name), ...shape });

/** Channels and services are checked one by one, so that a bad one costs only itself. */
export const channelSchema = definition.extend({
  id,
  topic: text,
  metadata: optional(z.record(text, text)),
});

export const serviceSchema = z.object({
  id: z.number(),
  name: text,
  type: text.default(""),
  request: optional(definition),
  response: optional(definition),
  requestSchema: optional(text),
  responseSchema: optional(text),
});

export const serverMessageSchema = z.discriminatedUnion("op", [
  op("serverInfo", {
    capabilities: texts.default([]),
    supportedEncodings: optional(texts),
    metadata: optional(z.record(text, z.unknown())),
    sessionId: optional(text),
    dataStartTime: optional(time),
    dataEndTime: optional(time),
  }),
  op("status", { level: z.number(), message: text, id: optional(text) }),
  op("removeStatus", { statusIds: texts }),
  op("advertise", { channels: z.array(z.unknown()) }),
  op("unadvertise", { channelIds: z.array(id) }),
  op("advertiseServices", { services: z.array(z.unknown()) }),
  op("unadvertiseServices", { serviceIds: z.array(z.number()) }),
  op("serviceCallFailure", { callId: z.number(), message: text }),
  op("parameterValues", {
    parameters: z.array(
      z.object({ name: text, value: z.unknown().optional(), type: optional(text) }),
    ),
    id: optional(text),
  }),
  op("connectionGraphUpdate", {
    publishedTopics: z.array(z.object({ name: text, publisherIds: texts })).default([]),
    subscribedTopics: z.array(z.object({ name: text, subscriberIds: texts })).default([]),
    advertisedServices: z.array(z.object({ name: text, providerIds: texts })).default([]),
    removedTopics: texts.default([]),
    removedServices: texts.default([]),
  }),
]);

export type ServerMessage<Op = string> = Extract<z.infer<typeof serverMessageSchema>, { op: Op }>;
export type WireChannel = z.infer<typeof channelSchema>;
export type WireService = z.infer<typeof serviceSchema>;
