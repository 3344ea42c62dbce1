import type { TopicDerivation } from "../../engine/derived/derivation";
import { messageOf } from "../../engine/problem";
import { ConnectionClosed, ignoreClosed } from "../../engine/rpc/rpc";
import { setProvider } from "../derived/providers";
import { stampingOutput } from "../derived/transform-output";
import { currentLayout } from "../state/layouts";
import { setProblems, useProblems } from "../state/problems";
import { useSource } from "../state/source";
import { withCompiler } from "./compiler/client";
import type { Compiled, ScriptProblem } from "./compiler/protocol";
import type { TypedTopic } from "./declarations";
import type { ScriptExports } from "./runner/protocol";
import { RunningScript } from "./runner/running-script";
import { startSandboxedWorker } from "./runner/sandbox";
import { changeStatus, type Script } from "./store";

const MOST_LOG_LINES = 1000;
const MOST_PROBLEMS = 50;
/** A change of types goes down a chain of scripts once. Only a cycle would keep it going. */
const MOST_RETYPINGS = 20;

function currentTopics(): TypedTopic[] {
  return (useSource.getState().summary?.topics ?? []).map(({ name, schemaName, type }) => ({
    name,
    schemaName,
    type,
  }));
}

/** One saved version of one script, for one source: compiles it, runs it and offers its topic. */
export class ScriptHost {
  readonly #script: Script;
  readonly #owner: string;
  readonly #run = crypto.randomUUID();
  #compiled: Compiled | undefined;
  #running: RunningScript | undefined;
  #exports: ScriptExports | undefined;
  #failures: readonly ScriptProblem[] = [];
  #typeWarnings: readonly ScriptProblem[] = [];
  #inputSchemas = "";
  #retypings = 0;
  #published = "";
  #shown = "";
  #isClosed = false;

  constructor(script: Script) {
    this.#script = script;
    this.#owner = `The script “${script.name}”`;
    this.#start().catch((error: unknown) => this.#failToCompile(error));
  }

  /** After the topics, the variables or the engine's verdict have changed. */
  refresh(): void {
    if (
      this.#exports &&
      this.#inputSchemas !== this.#describeInputs(currentTopics()) &&
      this.#retypings++ < MOST_RETYPINGS
    ) {
      this.#compile()
        .then(() => this.#checkTypes())
        .catch((error: unknown) => this.#failToCompile(error));
    }
    this.#publish();
    this.#showProblems();
  }

  close(): void {
    this.#isClosed = true;
    this.#running?.close();
    setProvider(this.#run, undefined);
    setProblems(this.#run, []);
    changeStatus(this.#script.id, undefined);
  }

  async #start(): Promise<void> {
    const topics = currentTopics();
    const [worker, compiled] = await Promise.all([
      startSandboxedWorker(),
      this.#compile().catch(messageOf),
    ]);
    if (this.#isClosed || typeof compiled === "string" || compiled.errors.length > 0) {
      worker.terminate();
      if (typeof compiled === "string") throw new Error(compiled);
      return;
    }
    this.#running = new RunningScript(compiled, worker, {
      logged: (lines) =>
        changeStatus(this.#script.id, ({ logs }) => ({
          logs: [...logs, ...lines].slice(-MOST_LOG_LINES),
        })),
      failed: (problem) => this.#fail(problem),
      killed: () => {
        this.#exports = undefined;
        this.#publish();
      },
    });
    this.#exports = (await this.#running.load().catch(ignoreClosed)) ?? undefined;
    this.#inputSchemas = this.#describeInputs(topics);
    this.refresh();
    await this.#checkTypes();
  }

  async #compile(): Promise<Compiled> {
    const topics = currentTopics();
    this.#inputSchemas = this.#describeInputs(topics);
    this.#compiled = await withCompiler((compiler) =>
      compiler.compile(this.#script.sourceCode, topics),
    );
    this.refresh();
    return this.#compiled;
  }

  async #checkTypes(): Promise<void> {
    this.#typeWarnings = await withCompiler((compiler) =>
      compiler.checkTypes(this.#script.sourceCode, currentTopics()),
    );
    this.#showProblems();
  }

  /** Changes when an input appears or, being another script's output, gets another type. */
  #describeInputs(topics: readonly TypedTopic[]): string {
    const inputs = topics.filter(({ name }) => this.#exports?.inputs.includes(name));
    const fieldsOf = ({ type }: TypedTopic) =>
      type?.kind === "struct" && type.fields.map((it) => [it.name, it.type.kind]);
    return JSON.stringify(inputs.map((topic) => [topic.name, topic.schemaName, fieldsOf(topic)]));
  }

  #publish(): void {
    const [compiled, running, exports] = [this.#compiled, this.#running, this.#exports];
    if (this.#isClosed) return;
    if (!compiled || !running || !exports) {
      setProvider(this.#run, undefined);
      return;
    }
    const { schemaName = exports.output, type, usesVariables, reads } = compiled;
    const key = JSON.stringify([
      this.#run,
      schemaName,
      type,
      usesVariables && currentLayout().globalVariables,
    ]);
    if (key === this.#published) return;
    this.#published = key;
    const derivation: TopicDerivation = {
      kind: "topic",
      owner: this.#owner,
      key,
      topic: exports.output,
      inputs: exports.inputs,
      schemaName,
      type,
      reads,
    };
    const { call, tell } = running.api;
    const transforms = stampingOutput({
      startTransform: (instance, setup) =>
        tell.start(instance, setup, currentLayout().globalVariables),
      runTransform: call.run,
      stopTransform: tell.stop,
    });
    setProvider(this.#run, { derivations: [derivation], ...transforms });
  }

  #failToCompile(error: unknown): void {
    const cause =
      error instanceof ConnectionClosed ? "its types take too long to work out" : messageOf(error);
    this.#fail({ severity: "error", message: `It cannot be compiled: ${cause}` });
  }

  #fail(problem: ScriptProblem): void {
    this.#failures = [...this.#failures, problem].slice(0, MOST_PROBLEMS);
    this.#showProblems();
  }

  #showProblems(): void {
    if (this.#isClosed) return;
    const topics = useSource.getState().summary?.topics;
    const absent = (this.#exports?.inputs ?? [])
      .filter((input) => topics?.every(({ name }) => name !== input))
      .map((input): ScriptProblem => ({
        severity: "warning",
        message: `Its input ${input} is not in this source`,
      }));
    const own = [...(this.#compiled?.errors ?? []), ...this.#failures, ...absent];
    // The engine refuses an output that is taken, or that feeds itself.
    const refusals = (useProblems.getState().byOwner.get("derived") ?? []).filter(({ message }) =>
      message.startsWith(`${this.#owner} `),
    );
    const problems = [...refusals, ...own, ...this.#typeWarnings];
    if (JSON.stringify(problems) === this.#shown) return;
    this.#shown = JSON.stringify(problems);
    changeStatus(this.#script.id, () => ({ problems }));
    setProblems(
      this.#run,
      own.map(({ severity, message, line }) => ({
        severity,
        message: `${this.#owner}${line ? `, line ${line}` : ""}: ${message}`,
      })),
    );
  }
}
