import { once } from "node:events";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { Worker } from "node:worker_threads";

import { messageOf } from "../../engine/problem";
import { checkInput } from "./check-input";
import type { Deliver, Findings, Task } from "./task";

/** How many findings an input may hold while those before it are still being printed. */
const FINDINGS_AHEAD = 128;

interface Checker {
  check(input: string, deliver: Deliver): Promise<void>;
  close?(): Promise<void>;
}

/** Checks `jobs` inputs at a time, and gives their findings in the order of the inputs. */
export function* checkAll(
  inputs: readonly string[],
  task: Task,
  jobs: number,
): Generator<[string, AsyncIterable<Findings>]> {
  const queues = inputs.map((input) => ({
    input,
    queue: new PassThrough({ objectMode: true, highWaterMark: FINDINGS_AHEAD / 2 }),
  }));
  const waiting = queues.values();

  async function work(checker: Checker): Promise<void> {
    for (const { input, queue } of waiting) {
      await checker.check(input, async (findings) => {
        if (!queue.write(findings)) await once(queue, "drain");
      });
      queue.end();
    }
    await checker.close?.();
  }

  const threads = Math.min(jobs, inputs.length);
  if (threads === 1) void work({ check: (input, deliver) => checkInput(input, task, deliver) });
  else for (let thread = 0; thread < threads; thread++) void work(threadChecker(task));
  for (const { input, queue } of queues) yield [input, queue];
}

/** A thread that dies, as from lack of memory, costs its input only: the next gets a new one. */
function threadChecker(task: Task): Checker {
  let worker: Worker | undefined;
  return {
    async check(input, deliver) {
      worker ??= new Worker(join(__dirname, "check-worker.cjs"), { workerData: task });
      try {
        for (let message = input; ; message = "") {
          worker.postMessage(message);
          const [findings] = (await once(worker, "message")) as [Findings | null];
          if (!findings) return;
          await deliver(findings);
        }
      } catch (error) {
        worker = undefined;
        await deliver({ failure: `Cannot check ${input}: ${messageOf(error)}` });
      }
    },
    async close() {
      await worker?.terminate();
    },
  };
}
