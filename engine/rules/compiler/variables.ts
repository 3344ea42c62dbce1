import { NANOS_PER_SECOND, type Nanos } from "../../time";
import { ANYTHING, type FieldPath, type Origin, type Term } from "../term";
import { LEVELS } from "../values/value";
import { constant, field, leaf } from "./terms";

/** Gives equal paths one object, so that a message's field is read once for all rules. */
export type InternPath = (keys: FieldPath["keys"]) => FieldPath;

interface Variable {
  readonly summary: string;
  readonly compile: (intern: InternPath) => Term;
}

/** The field that holds the text, and the numbers of DEBUG to FATAL. */
const LOG_TYPES = [
  { names: /^rosgraph_msgs\/(msg\/)?Log$/, text: "msg", levels: [1, 2, 4, 8, 16] },
  { names: /^rcl_interfaces(\/|::)(msg(\/|::))?Log$/, text: "msg", levels: [10, 20, 30, 40, 50] },
  { names: /^foxglove(\.|::|_msgs\/(msg\/)?)Log$/, text: "message", levels: [1, 2, 3, 4, 5] },
];
const logTypes = new WeakMap<Origin, number>();

/** An index into `LOG_TYPES`, or -1. */
function logTypeOf(origin: Origin): number {
  const known = logTypes.get(origin);
  if (known !== undefined) return known;
  const index = LOG_TYPES.findIndex(({ names }) => names.test(origin.msgtype));
  logTypes.set(origin, index);
  return index;
}

/** The nearest float, which dividing the rounded nanoseconds would miss. */
export function secondsOf(time: Nanos): number {
  return Number(time / NANOS_PER_SECOND) + Number(time % NANOS_PER_SECOND) / 1e9;
}

const LOG_TEXT: Variable = {
  summary: "The text of a log message; empty for other messages",
  compile(intern) {
    const paths = LOG_TYPES.map(({ text }) => intern([text]));
    return leaf(
      (frame) => {
        const type = logTypeOf(frame.origin);
        return type < 0 ? "" : frame.read(paths[type]!);
      },
      (origin) => (logTypeOf(origin) < 0 ? "" : ANYTHING),
    );
  },
};

const LOG_LEVEL: Variable = {
  summary: "The LogLevel of a log message; UNKNOWN for other messages",
  compile(intern) {
    const path = intern(["level"]);
    const unknown = LEVELS[0]!;
    return leaf(
      (frame) => {
        const type = logTypeOf(frame.origin);
        if (type < 0) return unknown;
        const level = frame.read(path);
        // JSON logs may spell the level out.
        if (typeof level === "string") {
          return LEVELS.find(({ name }) => name === level.replace("WARNING", "WARN")) ?? unknown;
        }
        return LEVELS[1 + LOG_TYPES[type]!.levels.indexOf(Number(level))]!;
      },
      (origin) => (logTypeOf(origin) < 0 ? unknown : ANYTHING),
    );
  },
};

function ofOrigin(name: "topic" | "msgtype"): Term {
  return leaf(
    ({ origin }) => origin[name],
    (origin) => origin[name],
  );
}

export const VARIABLES = new Map<string, Variable>(
  Object.entries({
    msg: { summary: "The message", compile: (intern) => field(intern([])) },
    topic: { summary: "The message's topic", compile: () => ofOrigin("topic") },
    msgtype: { summary: "The name of the message's schema", compile: () => ofOrigin("msgtype") },
    ts: {
      summary: "The message's log time, in seconds since the epoch",
      compile: () => leaf(({ time }) => secondsOf(time)),
    },
    condition_start_time: {
      summary: "When the run, sequence or counted window that just fired began; otherwise ts",
      compile: () => leaf(({ startTime, time }) => secondsOf(startTime ?? time)),
    },
    log: LOG_TEXT,
    log_text: LOG_TEXT,
    log_level: LOG_LEVEL,
    always: { summary: "True", compile: () => constant(true) },
  } satisfies Record<string, Variable>),
);
