// Runs one script, in a worker of a frame that has no origin, no storage and no network.
import * as schemas from "@foxglove/schemas";

import { encodeCbor } from "../../../engine/codecs/cbor";
import { messageOf } from "../../../engine/problem";
import { connect } from "../../../engine/rpc/rpc";
import { isRecord } from "../../../engine/util/values";
import { TransformRunner } from "../../derived/transform-runner";
import { moduleName, type ModuleName } from "../modules";
import * as markers from "../utilities/markers";
import * as pointClouds from "../utilities/pointClouds";
import * as quaternions from "../utilities/quaternions";
import * as readers from "../utilities/readers";
import * as time from "../utilities/time";
import * as vectors from "../utilities/vectors";
import { logText } from "./log-text";
import { SCRIPT_URL, type RunnerApi, type RunnerHost } from "./protocol";

const MODULES: Record<ModuleName, object> = {
  "@foxglove/schemas": schemas,
  "./types": {},
  "./time": time,
  "./vectors": vectors,
  "./quaternions": quaternions,
  "./pointClouds": pointClouds,
  "./readers": readers,
  "./markers": markers,
};
const MOST_LINES_A_CALL = 200;
const MOST_FAILURES = 20;

type Log = (...values: unknown[]) => void;
type Module = { inputs?: unknown; output?: unknown; default?: unknown };

function requireModule(specifier: string): object {
  const name = moduleName(specifier);
  if (!name) throw new Error(`A script cannot import "${specifier}"`);
  return MODULES[name];
}

function deepFreeze<Value>(value: Value): Value {
  if (typeof value === "object" && value !== null) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

function serve(port: MessagePort): void {
  const runners = new Map<number, TransformRunner>();
  /** Each panel has an instance of its own; only the oldest of them logs. */
  const playing = new Set<number>();
  const failures = new Set<string>();
  let lines: string[] = [];
  let define: (exports: Module, require: unknown, log: Log) => void;

  const keepLine: Log = (...values) => {
    if (lines.push(logText(values)) > 2 * MOST_LINES_A_CALL)
      lines = lines.slice(-MOST_LINES_A_CALL);
  };

  function sendLines(): void {
    if (lines.length > 0) host.logged(lines.splice(0).slice(-MOST_LINES_A_CALL));
  }

  function fail(error: unknown): void {
    const message = messageOf(error);
    if (failures.has(message) || failures.size >= MOST_FAILURES) return;
    failures.add(message);
    host.failed(message, (error instanceof Error && error.stack) || "");
  }

  function evaluate(log: Log): Module {
    const exports: Module = {};
    define(exports, requireModule, log);
    return exports;
  }

  const api: RunnerApi = {
    ping: () => undefined,

    load(code) {
      try {
        // The wrapper adds no line, so that the source map fits.
        define = globalThis.eval(
          `(function (exports, require, log) {${code}\n})\n//# sourceURL=${SCRIPT_URL}`,
        ) as typeof define;
        const { inputs, output, default: run } = evaluate(keepLine);
        if (!Array.isArray(inputs) || !inputs.every((topic) => typeof topic === "string")) {
          throw new Error('It has to export its topics, as in: export const inputs = ["/imu"]');
        }
        if (typeof output !== "string" || output === "") {
          throw new Error('It has to export its own topic, as in: export const output = "/result"');
        }
        if (typeof run !== "function") throw new Error("It has to export a default function");
        return { inputs, output };
      } catch (error) {
        fail(error);
        return undefined;
      } finally {
        sendLines();
      }
    },

    start(instance, { inputs, purpose }, variables) {
      if (purpose === "playback") playing.add(instance);
      let isRunning = false;
      const log: Log = (...values) => {
        if (isRunning && playing.values().next().value === instance) keepLine(...values);
      };
      const run = evaluate(log).default as (event: object, variables: object) => unknown;
      isRunning = true;
      deepFreeze(variables);
      const transform = ({
        topic,
        receiveTime,
        message,
      }: {
        topic: string;
        receiveTime: object;
        message: unknown;
      }) => {
        try {
          const result = run(Object.freeze({ topic, receiveTime, message }), variables);
          if (result == null) return [];
          if (!isRecord(result) || result instanceof Promise)
            throw new Error("It has to return an object, or undefined");
          return [encodeCbor(result)];
        } catch (error) {
          fail(error);
          return [];
        }
      };
      runners.set(instance, new TransformRunner(inputs, transform, ({ message }) => fail(message)));
    },

    async run(instance, batch) {
      const runner = runners.get(instance);
      if (!runner) throw new Error("The script did not start");
      return await runner.run(batch).finally(sendLines);
    },

    stop(instance) {
      runners.delete(instance);
      playing.delete(instance);
    },
  };
  const host = connect<RunnerHost>(port, api, { onError: fail }).tell;
}

addEventListener("message", ({ ports: [port] }) => serve(port!), { once: true });
