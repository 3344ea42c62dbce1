import type { SeriesQuery } from "../../extensions-sdk/api/series";
import { extractorFor, type Codec, type MessageReader } from "../codecs/codec";
import { bindPath, isQuantity, type Variables } from "../paths/bind";
import { toNumber } from "../paths/functions";
import { parsePath } from "../paths/parse";
import type { Step } from "../paths/path";
import { attempt } from "../problem";
import { isTime, toSeconds, toTime, type Nanos } from "../time";

/** Where ROS messages, a bare Header or log, and Foxglove's schemas keep their stamp. */
const USUAL_STAMPS = [".header.stamp", ".stamp", ".timestamp"];
const UNITS_PER_SECOND = [1e3, 1e6, 1e9];

/** Which time a series goes by, where that is not the log time. */
export type Clock =
  | { readonly kind: "published" }
  | {
      readonly kind: "stamped";
      /** The first of these that a message has is its stamp. */
      readonly fields: readonly (readonly Step[])[];
      /** Seconds to add, as a compared recording's log times have had added. */
      readonly shift: number;
    };

/** Throws, in words for the user, where a time field that they named does not fit. */
export function bindClock(
  { timestampMethod, timestampPath = "" }: SeriesQuery,
  { type }: Codec,
  variables: Variables,
  shift: number,
): Clock | undefined {
  function bind(text: string): readonly Step[] {
    const bound = bindPath(parsePath(text.replace(/^\./, "topic.")), type, variables);
    if (!isQuantity(bound.type)) throw new Error(`${text} is neither a time nor a number`);
    return bound.steps;
  }
  if (timestampMethod === "publishTime") return { kind: "published" };
  if (timestampMethod === "customField")
    return { kind: "stamped", fields: timestampPath ? [bind(timestampPath)] : [], shift };
  if (timestampMethod !== "headerStamp") return undefined;
  const fields = USUAL_STAMPS.map((path) => attempt(() => bind(path))).filter(
    (steps) => steps !== undefined,
  );
  return { kind: "stamped", fields, shift };
}

/** Reads a message's stamp as seconds from `origin`; `undefined` where it has none, or zero. */
export function stampReader(
  { fields, shift }: Clock & { kind: "stamped" },
  codec: Codec,
  origin: Nanos,
  logTime: () => number,
): MessageReader<number | undefined> {
  const start = toTime(origin);
  const startSeconds = toSeconds(origin);
  let seconds: number | undefined;
  let unit: number | undefined;
  function take(value: unknown): void {
    const number = toNumber(value);
    if (!number || !Number.isFinite(number)) return;
    if (isTime(value)) seconds ??= value.sec - start.sec + (value.nsec - start.nsec) / 1e9 + shift;
    else {
      // A plain number is in the unit that brings it near the log time, or else in seconds.
      const logged = startSeconds + logTime() - shift;
      unit ??= UNITS_PER_SECOND.find((each) => Math.abs(Math.log10(number / each / logged)) < 1);
      seconds ??= number / (unit ?? 1) - startSeconds + shift;
    }
  }
  const extractors = fields.map((steps) => extractorFor(codec, steps, take));
  return (view, from, to) => {
    seconds = undefined;
    for (const extract of extractors) extract(view, from, to);
    return seconds;
  };
}
