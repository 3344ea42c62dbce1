import * as z from "zod";

import type { ArgumentSchemas } from "../../engine/rpc/guard";
import type { ParameterValue, VariableValue } from "../../extensions-sdk/api";
import { HOST_FIELDS, type PanelHost } from "./runtime/protocol";

const MOST_JSON_CHARACTERS = 8 << 20;
const MOST_SUBSCRIPTIONS = 10_000;
const WIDEST_VIEW = 16_384;

const name = z.string().max(4096);
const text = z.string().transform((value) => value.slice(0, 2000));
const json = z.string().max(MOST_JSON_CHARACTERS, "it is larger than 8 MiB");
const id = z.int().nonnegative();
const record = z.record(z.string(), z.unknown());
const range = z.object({ start: z.number(), end: z.number() });
const seriesQuery = z.object({
  path: name,
  convertTo: name.optional(),
  timestampMethod: z.enum(["receiveTime", "publishTime", "headerStamp", "customField"]).optional(),
  timestampPath: name.optional(),
  asStates: z.boolean().optional(),
});
const topicRequest = z.object({ topic: name, convertTo: name.optional() });

/** Variables are saved with the layout, so only what JSON can hold is kept. */
const variable = z
  .unknown()
  .transform((value) => JSON.stringify(value) as string | undefined)
  .pipe(json.optional())
  .transform((value) => value && (JSON.parse(value) as VariableValue));

/** The fixed list of what a panel may call, and with what. */
export const PANEL_HOST_SCHEMAS: ArgumentSchemas<PanelHost> = {
  subscribe: z.tuple([
    // A panel that has no topic yet often subscribes to `undefined`.
    z
      .array(
        topicRequest.extend({ topic: name.catch(""), keepLast: z.int().positive().optional() }),
      )
      .max(MOST_SUBSCRIPTIONS),
  ]),
  nextFrame: z.tuple([]),
  openRange: z.tuple([
    id,
    topicRequest.extend({ follow: z.boolean().optional() }),
    z.object({ start: z.bigint(), end: z.bigint() }).optional(),
  ]),
  nextRangeRevision: z.tuple([id, id]),
  nextRangeBatch: z.tuple([id, id]),
  openSeries: z.tuple([id, seriesQuery]),
  nextSeriesStatus: z.tuple([id]),
  viewSeries: z.tuple([id, range, z.int().positive().max(WIDEST_VIEW)]),
  sampleSeries: z.tuple([id, z.number(), z.enum(["nearest", "previous"])]),
  seriesStatistics: z.tuple([id, range]),
  seriesSpectrum: z.tuple([id, range]),
  seriesAgainst: z.tuple([id, id, range]),
  seriesCsv: z.tuple([id, range, name, id.optional()]),
  describeType: z.tuple([name]),
  closeHandle: z.tuple([id]),

  advertise: z.tuple([name, name, record.optional()]),
  unadvertise: z.tuple([name]),
  publish: z.tuple([name, z.unknown()]),
  callService: z.tuple([name, z.unknown()]),
  setParameter: z.tuple([name, z.custom<ParameterValue>()]),

  watch: z.tuple([z.enum(HOST_FIELDS)]),
  subscribeAppSettings: z.tuple([z.array(name).max(100)]),
  saveState: z.tuple([json]),
  setSharedState: z.tuple([record.optional()]),
  setVariable: z.tuple([name, variable.optional()]),
  setPreviewTime: z.tuple([z.number().optional()]),
  setSyncedRange: z.tuple([range.refine(({ start, end }) => start < end).optional()]),
  seek: z.tuple([z.bigint()]),
  setDefaultTitle: z.tuple([text.optional()]),
  updateSettings: z.tuple([json]),
  openSettings: z.tuple([]),
  siblingState: z.tuple([name]),
  addPanel: z.tuple([name.regex(/^[^!]+$/), json, z.boolean()]),
  fetchAsset: z.tuple([name]),
  chooseAsset: z.tuple([z.enum(["file", "folder"])]),
  forgetAssets: z.tuple([]),
  reportProblem: z.tuple([text]),
  setTrouble: z.tuple([text.optional()]),
};
