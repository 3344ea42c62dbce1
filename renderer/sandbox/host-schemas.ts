import * as z from "zod";

import type { ArgumentSchemas } from "../../engine/rpc/guard";
import type { FrameHost } from "./protocol";

const name = z.string().max(4096);
const names = z.array(name).max(1000);
const text = z.string().transform((value) => value.slice(0, 2000));

const converter = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("schema"),
    from: name,
    to: name,
    settingsDefaults: z.record(name, z.json().catch({})),
  }),
  z.object({
    kind: z.literal("topic"),
    inputs: names,
    topic: name,
    schemaName: name,
    schemaDescription: z.json().optional().catch(undefined),
    watchVariables: names,
  }),
]);

export const FRAME_HOST_SCHEMAS: ArgumentSchemas<FrameHost> = {
  registered: z.tuple([
    z.object({ panels: names, converters: z.array(converter).max(1000), hasAliases: z.boolean() }),
  ]),
  reportProblem: z.tuple([z.enum(["error", "warning"]), text]),
  uncaughtError: z.tuple([text]),
  keyPressed: z.tuple([
    z.object({
      key: name,
      ctrlKey: z.boolean(),
      metaKey: z.boolean(),
      shiftKey: z.boolean(),
      altKey: z.boolean(),
    }),
  ]),
  focused: z.tuple([]),
  alert: z.tuple([text]),
};

export const aliasesSchema = z.array(z.object({ name, sourceTopicName: name })).max(10_000);
