import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import * as z from "zod";

import { guardWith, type ArgumentSchemas } from "../../../engine/rpc/guard";
import { connect, type Connection } from "../../../engine/rpc/rpc";
import { FloodMeter } from "../../sandbox/flood-meter";
import { watchHeartbeat } from "../../sandbox/heartbeat";
import type { Compiled, ScriptProblem } from "../compiler/protocol";
import { SCRIPT_URL, type RunnerApi, type RunnerHost, type ScriptExports } from "./protocol";
import type { SandboxedWorker } from "./sandbox";

const text = z.string().transform((value) => value.slice(0, 4000));
const HOST_SCHEMAS: ArgumentSchemas<RunnerHost> = {
  logged: z.tuple([z.array(text).max(1000)]),
  failed: z.tuple([text, text]),
};
const exportsSchema = z.object({ inputs: z.array(text).max(1000), output: text }).optional();

export interface ScriptEvents {
  logged(lines: readonly string[]): void;
  failed(problem: ScriptProblem): void;
  /** It has been ended, for the reason that `failed` has just given. */
  killed(): void;
}

/** One script in its sandbox, watched for endless loops. */
export class RunningScript {
  readonly api: Connection<RunnerApi>;
  readonly #compiled: Compiled;
  readonly #lifetime = new AbortController();

  constructor(compiled: Compiled, worker: SandboxedWorker, events: ScriptEvents) {
    this.#compiled = compiled;
    const kill = (message: string) => {
      this.close();
      events.failed({ severity: "error", message });
      events.killed();
    };
    const meter = new FloodMeter(() => kill("It was stopped for flooding Sightline with messages"));
    const host: RunnerHost = {
      logged: (lines) => events.logged(lines),
      failed: (message, stack) =>
        events.failed({ severity: "error", message, line: this.#lineOf(stack) }),
    };
    this.api = connect<RunnerApi>(worker.port, host, {
      guard: guardWith(HOST_SCHEMAS),
      onTraffic: () => meter.count(),
    });
    const { signal } = this.#lifetime;
    signal.addEventListener("abort", () => worker.terminate());
    watchHeartbeat(
      this.api.call.ping,
      () => kill("It was stopped after 3 s on one message; does it have an endless loop?"),
      signal,
    );
  }

  async load(): Promise<ScriptExports | undefined> {
    return exportsSchema.parse(await this.api.call.load(this.#compiled.code));
  }

  close(): void {
    this.api.close();
    this.#lifetime.abort();
  }

  #lineOf(stack: string): number | undefined {
    const [, line, column] = new RegExp(`${SCRIPT_URL}:(\\d+):(\\d+)`).exec(stack) ?? [];
    if (!line) return undefined;
    const position = { line: Number(line), column: Number(column) - 1 };
    return originalPositionFor(new TraceMap(this.#compiled.sourceMap), position).line ?? undefined;
  }
}
