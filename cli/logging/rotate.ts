import type { Command } from "commander";

import type { Link } from "../../engine/live/link";
import { getField } from "../../engine/util/values";
import { ROTATE_SERVICE } from "../../telemetry/rotation/coordinator";
import { Subscriber } from "../../telemetry/subscriber";
import { say } from "./run";

/** How long a server has, after its greeting, to name the service. */
const SERVICES_MS = 3000;

export function addRotate(program: Command): void {
  program
    .command("rotate")
    .description("Move all recorders that follow a coordinator to a new folder")
    .argument("<folder>", "within the coordinator's log root, where a relative one starts")
    .option("--url <url>", "of the coordinator", "ws://127.0.0.1:8765")
    .action(rotate);
}

async function rotate(directory: string, { url }: { url: string }): Promise<void> {
  let subscriber: Subscriber | undefined;
  try {
    const link = await new Promise<Link>((resolve, reject) => {
      const lacksService = new Error(
        `${url} has no coordinator: it does not offer ${ROTATE_SERVICE}`,
      );
      subscriber = new Subscriber(url, {
        select: () => undefined,
        report: () => undefined,
        onServices: (names, link) => names.includes(ROTATE_SERVICE) && resolve(link),
        onSettled(failure) {
          if (failure) reject(new Error(failure));
          else setTimeout(() => reject(lacksService), SERVICES_MS).unref();
        },
      });
    });
    const answer = await link.callService?.(ROTATE_SERVICE, { directory });
    // The coordinator of data_tamer_tools sends no message.
    const message = getField(answer, "message") as string | undefined;
    if (getField(answer, "success") !== true)
      throw new Error(message ?? `The coordinator could not rotate to ${directory}`);
    say(`Rotated to ${message ?? directory}`);
  } finally {
    subscriber?.close();
  }
}
