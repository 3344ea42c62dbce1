// The JavaScript heaps of a page and its workers, weighed from snapshots.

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

/** Takes DevTools sessions. */
export async function weighHeaps(page, workers) {
  const megabytes = (bytes) => Math.round(bytes / 1e4) / 100;
  let workerBytes = 0;
  for (const worker of workers) workerBytes += await objectBytesOf(worker);
  return {
    pageObjects: megabytes(await objectBytesOf(page)),
    workerObjects: megabytes(workerBytes),
  };
}
