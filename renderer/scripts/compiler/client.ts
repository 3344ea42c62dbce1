import { connect, type Remote } from "../../../engine/rpc/rpc";
import { Turns } from "../../../engine/util/async";
import type { CompilerApi } from "./protocol";

/** Types can loop too. */
const LONGEST_CALL_MS = 60_000;
/** The compiler is large, so it is let go when nobody is editing. */
const IDLE_MS = 30_000;

let running: { readonly call: Remote<CompilerApi>; stop(): void } | undefined;
let idleTimer: ReturnType<typeof setTimeout> | undefined;
const turns = new Turns();

function start() {
  const worker = new Worker("/script-compiler.js", { name: "script compiler" });
  const connection = connect<CompilerApi>(worker, {});
  function stop(): void {
    connection.close();
    worker.terminate();
    running = undefined;
  }
  return { call: connection.call, stop };
}

/** Starts the compiler ahead of its first call. */
export function warmCompiler(): void {
  withCompiler(() => Promise.resolve()).catch(() => undefined);
}

/** Calls take turns, so that one which has to be stopped costs no other. */
export function withCompiler<Result>(
  work: (compiler: Remote<CompilerApi>) => Promise<Result>,
): Promise<Result> {
  return turns.take(async () => {
    clearTimeout(idleTimer);
    const compiler = (running ??= start());
    const overdue = setTimeout(() => compiler.stop(), LONGEST_CALL_MS);
    try {
      return await work(compiler.call);
    } finally {
      clearTimeout(overdue);
      idleTimer = setTimeout(() => running?.stop(), IDLE_MS);
    }
  });
}
