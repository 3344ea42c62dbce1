import { isQuantity } from "../../../engine/paths/bind";
import { topicOfPath, withTopic } from "../../../engine/paths/parse";
import { checkPath, pathsBelow, type TypedPath } from "../../../engine/paths/suggest";
import { comparedTopic } from "../../../engine/source/comparison";
import type { RenderState, SeriesQuery, ValueType } from "../../../extensions-sdk/api";
import { labelOf, queryOf } from "../time-axis/config";
import { colorOf, hasXPath, styleOf, type PlotConfig } from "./config";
import type { Pen } from "./draw-line";

/** Dropping a whole topic should not bury the plot. */
const MOST_SERIES_PER_DROP = 12;

/** One line of the plot: a configured series, or its twin in the compared recording. */
export interface Trace extends Pen {
  /** In the config's `paths`. */
  readonly index: number;
  readonly label: string;
  readonly isTwin: boolean;
  /** Absent where it is switched off, empty or a reference line. */
  readonly query?: SeriesQuery;
  readonly xQuery?: SeriesQuery;
  /** The value of a reference line. */
  readonly level?: number;
}

const isNumeral = (text: string) => text.trim() !== "" && Number.isFinite(Number(text));

/** The configured series in their order, and then the twins that exist under `prefix`. */
export function tracesOf(
  config: PlotConfig,
  prefix: string | undefined,
  topics: RenderState["topics"],
): Trace[] {
  const xPath = hasXPath(config) ? config.xAxisPath.value : "";
  const own = config.paths.map((path, index): Trace => {
    const isLevel = isNumeral(path.value);
    const query = path.enabled && path.value && !isLevel ? queryOf(path) : undefined;
    const sharesTopic = topicOfPath(xPath) === topicOfPath(path.value);
    return {
      index,
      label: labelOf(path, index),
      color: colorOf(path, index),
      style: isLevel ? "reference" : styleOf(path),
      thickness: path.lineSize,
      axis: path.yAxis ?? "left",
      isTwin: false,
      query,
      xQuery: query && xPath ? { ...(sharesTopic && query), path: xPath } : undefined,
      level: path.enabled && isLevel ? Number(path.value) : undefined,
    };
  });
  if (!config.showCompared || prefix === undefined) return own;

  function twinOf(query: SeriesQuery | undefined): SeriesQuery | undefined {
    const topic = comparedTopic(prefix!, topicOfPath(query?.path ?? "") ?? "");
    const exists = topics?.some(({ name }) => name === topic);
    return query && exists ? { ...query, path: withTopic(query.path, topic) } : undefined;
  }
  const twins = own.flatMap((trace) => {
    const query = twinOf(trace.query);
    if (!query) return [];
    return {
      ...trace,
      query,
      xQuery: twinOf(trace.xQuery) ?? trace.xQuery,
      label: config.paths[trace.index]!.label ? `${trace.label} (${prefix})` : query.path,
      color: `color-mix(in srgb, ${trace.color} 45%, transparent)`,
      isTwin: true,
    };
  });
  return [...own, ...twins];
}

const isQuaternion = (type: ValueType) =>
  type.kind === "struct" &&
  type.fields
    .map(({ name }) => name)
    .sort()
    .join("") === "wxyz";

export const isPlottable = ({ type }: TypedPath) => isQuantity(type) || isQuaternion(type);

/** The series that a path stands for: itself, a quaternion's angles, or the numbers inside it. */
export function seriesIn(
  path: string,
  { topicTypes, variables }: Pick<RenderState, "topicTypes" | "variables">,
): string[] {
  const type = checkPath(path, topicTypes ?? new Map(), variables ?? new Map());
  if (typeof type === "string" || isQuantity(type)) return [path];
  if (isQuaternion(type)) return ["roll", "pitch", "yaw"].map((angle) => `${path}.@rpy.${angle}`);
  const numbers = pathsBelow({ path, type }).filter(
    (each) => each.type.kind === "number" && !/\.n?sec$/.test(each.path),
  );
  return numbers.length > 0 ? numbers.slice(0, MOST_SERIES_PER_DROP).map((it) => it.path) : [path];
}
