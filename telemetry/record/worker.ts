// A recorder's thread: it converts, compresses and writes what the ring brings.
import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";

import { compressor, DEFAULT_CHUNK_BYTES } from "../../engine/formats/mcap/write";
import { messageOf } from "../../engine/problem";
import { FileSeries } from "./file-series";
import type { Command, Report, WorkerSetup } from "./protocol";
import { Ring } from "./ring";

/** The thread looks for work by itself, since waking it would cost the caller a system call. */
const IDLE_MS = 10;

const port = parentPort!;
const report = (message: Report) => port.postMessage(message);
const nextCommand = () => receiveMessageOnPort(port)?.message as Command | undefined;

function answer(act: () => string): boolean {
  try {
    report({ kind: "answer", path: act() });
    return true;
  } catch (error) {
    report({ kind: "refusal", reason: messageOf(error) });
    return false;
  }
}

async function run(setup: WorkerSetup): Promise<void> {
  const { directory = ".", profile, compression = "zstd", chunkSize = DEFAULT_CHUNK_BYTES } = setup;
  const files = new FileSeries(
    setup,
    { profile, chunkSize, compress: await compressor(compression) },
    report,
  );
  if (!answer(() => files.open(directory))) return;

  const ring = new Ring(setup.ring);
  const neverSet = new Int32Array(new SharedArrayBuffer(4));
  let taken = 0;
  let command: Command | undefined;
  while (true) {
    files.tick();
    // In this order: once a message can be seen, so can every command that came before it.
    const entry = ring.peek();
    command ??= nextCommand();
    if (command?.after === taken) {
      const due = command;
      command = undefined;
      if (due.kind === "close") break;
      if (due.kind === "channel") files.addChannel(due.channel);
      else answer(() => files.open(due.directory));
    } else if (entry) {
      files.add(entry);
      ring.release(entry);
      taken++;
    } else Atomics.wait(neverSet, 0, 0, IDLE_MS);
  }
  files.close();
  report({ kind: "answer", path: "" });
}

void run(workerData as WorkerSetup);
