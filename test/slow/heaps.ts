// The JavaScript heaps of a page and its workers, weighed from snapshots.
import { EventEmitter, once } from "node:events";

/**
 * V8 adds code for as long as it finds functions worth optimising, and native memory is mostly the
 * buffers of caches, which come and go. Both count only in the processes' memory.
 */
const LEFT_OUT = ["code", "native"];

async function objectBytesOf(target) {
  const chunks = [];
  target.on("HeapProfiler.addHeapSnapshotChunk", ({ chunk }) => chunks.push(chunk));
  await target.send("HeapProfiler.takeHeapSnapshot");
  const { snapshot, nodes } = JSON.parse(chunks.join(""));
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const [type, size] = [fields.indexOf("type"), fields.indexOf("self_size")];
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length)
    if (!LEFT_OUT.includes(types[type][nodes[at + type]])) bytes += nodes[at + size];
  return bytes;
}

/** Playwright has no DevTools session for a worker, so the page's carries its messages. */
async function workersOf(devTools) {
  const workers = new Map();
  devTools.on("Target.attachedToTarget", ({ sessionId, targetInfo }) => {
    if (targetInfo.type !== "worker") return;
    const worker = new EventEmitter();
    worker.send = (method) =>
      Promise.all([
        once(worker, "answer"),
        devTools.send("Target.sendMessageToTarget", {
          sessionId,
          message: JSON.stringify({ id: 1, method }),
        }),
      ]);
    workers.set(sessionId, worker);
  });
  devTools.on("Target.receivedMessageFromTarget", ({ sessionId, message }) => {
    const { method = "answer", params } = JSON.parse(message);
    workers.get(sessionId).emit(method, params);
  });
  await devTools.send("Target.setAutoAttach", { autoAttach: true, waitForDebuggerOnStart: false });
  return [...workers.values()];
}

export async function weighHeaps(devTools) {
  const megabytes = (bytes) => Math.round(bytes / 1e4) / 100;
  let workerBytes = 0;
  for (const worker of await workersOf(devTools)) workerBytes += await objectBytesOf(worker);
  return {
    pageObjects: megabytes(await objectBytesOf(devTools)),
    workerObjects: megabytes(workerBytes),
  };
}
