// What a long run must not pile up.
import { readFileSync } from "node:fs";

import { withWorkers } from "../helpers/workers";
import { weighHeaps } from "./heaps";

/** Runs in the page. An object counts until it is deleted, collected or loses its context. */
export function countGlObjects() {
  const contexts = new Set();
  const objectsOf = new WeakMap();
  const { prototype } = WebGL2RenderingContext;
  const KINDS = "Buffer Texture Program Shader Framebuffer Renderbuffer VertexArray".split(" ");
  for (const kind of KINDS) {
    const [create, remove] = [prototype[`create${kind}`], prototype[`delete${kind}`]];
    prototype[`create${kind}`] = function (...args) {
      if (!objectsOf.has(this)) {
        objectsOf.set(this, new Set());
        contexts.add(new WeakRef(this));
      }
      const object = create.apply(this, args);
      if (object) objectsOf.get(this).add((object.reference = new WeakRef(object)));
      return object;
    };
    prototype[`delete${kind}`] = function (object) {
      objectsOf.get(this)?.delete(object?.reference);
      remove.call(this, object);
    };
  }
  globalThis.glCounts = () => {
    const live = [...contexts].map((it) => it.deref()).filter((gl) => gl && !gl.isContextLost());
    const objects = live.flatMap((gl) => [...objectsOf.get(gl)].filter((it) => it.deref()));
    return { glContexts: live.length, glObjects: objects.length };
  };
}

/** Without mapped files, whose share changes with whatever else runs the same Electron. */
function megabytesOf({ pid }) {
  const fields = readFileSync(`/proc/${pid}/smaps_rollup`, "utf8").matchAll(
    /^Pss_(?:Anon|Shmem):\s+(\d+)/gm,
  );
  return [...fields].reduce((sum, [, kibibytes]) => sum + (kibibytes * 1024) / 1e6, 0);
}

const totalOf = (processes) =>
  Math.round(processes.reduce((sum, each) => sum + megabytesOf(each), 0));

/** The app has to be started with this, so that main can be made to collect garbage. */
export const EXPOSE_GC = "--js-flags=--expose-gc";

export const readVitals = (app) => withWorkers(app.page, (workers) => vitalsOf(app, workers));

async function vitalsOf({ page, electron }, workers) {
  const devTools = await page.context().newCDPSession(page);
  for (let pass = 0; pass < 3; pass++) {
    // Unlike `gc()`, this also gives back a heap's free space.
    for (const target of [devTools, ...workers]) await target.send("HeapProfiler.collectGarbage");
    await electron.evaluate(() => globalThis.gc());
    await page.waitForTimeout(1500);
  }
  const { nodes, jsEventListeners } = await devTools.send("Memory.getDOMCounters");
  const processes = await electron.evaluate(({ app }) => app.getAppMetrics());
  const memory = {
    megabytes: totalOf(processes),
    ofWindow: totalOf(processes.filter(({ type }) => type === "Tab")),
    ofGpu: totalOf(processes.filter(({ type }) => type === "GPU")),
    ofMain: totalOf(processes.filter(({ type }) => type === "Browser")),
  };
  const heaps = await weighHeaps(devTools, workers);
  await devTools.detach();
  return {
    ...memory,
    ...heaps,
    nodes,
    listeners: jsEventListeners,
    processes: processes.length,
    workers: workers.length,
    ...(await page.evaluate("glCounts()")),
  };
}
