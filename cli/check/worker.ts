import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";

import { checkInput } from "./check-input";
import type { Findings, Task } from "./task";

/** Takes an input, posts its findings one at a time, each awaiting a reply, and then posts null. */
async function serve(port: NonNullable<typeof parentPort>, task: Task): Promise<never> {
  async function ask(findings: Findings | null): Promise<unknown> {
    port.postMessage(findings);
    return (await once(port, "message"))[0];
  }
  for (let input: unknown = (await once(port, "message"))[0]; ; input = await ask(null)) {
    await checkInput(input as string, task, async (findings) => {
      await ask(findings);
    });
  }
}

void serve(parentPort!, workerData as Task);
