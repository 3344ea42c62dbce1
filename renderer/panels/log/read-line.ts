import { getField } from "../../../engine/util/values";

/** By level, as `foxglove.Log` numbers them. */
export const LEVEL_NAMES = ["UNKNOWN", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"];

/** The least value of DEBUG, INFO, WARN, ERROR and FATAL in each schema. */
const LEVELS: Readonly<Record<string, readonly number[]>> = {
  "foxglove/Log": [1, 2, 3, 4, 5],
  "rosgraph_msgs/Log": [1, 2, 4, 8, 16],
  "rcl_interfaces/Log": [10, 20, 30, 40, 50],
};
export const LOG_SCHEMAS = Object.keys(LEVELS);

export interface Line {
  readonly level: number;
  readonly node: string;
  readonly text: string;
  /** The file and line that wrote it. */
  readonly place: string;
}

const textIn = (value: unknown) => (typeof value === "string" ? value : "");

export function readLine(message: unknown, schema: string): Line {
  const level = getField(message, "level");
  const [file, line] = [textIn(getField(message, "file")), Number(getField(message, "line"))];
  return {
    level:
      typeof level === "string"
        ? Math.max(
            0,
            LEVEL_NAMES.findIndex((name) => level.toUpperCase().startsWith(name)),
          )
        : LEVELS[schema]!.findLastIndex((least) => Number(level) >= least) + 1,
    node: textIn(getField(message, "name")),
    text: textIn(getField(message, "message") ?? getField(message, "msg")),
    place: file && line ? `${file}:${line}` : file,
  };
}
