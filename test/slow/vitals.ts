// What a long run must not pile up.
import { treeMegabytes } from "../../bench/memory";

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

export async function readVitals(app) {
  const { page, electron } = app;
  const devTools = await page.context().newCDPSession(page);
  for (let pass = 0; pass < 3; pass++) {
    await devTools.send("HeapProfiler.collectGarbage");
    await page.waitForTimeout(1500);
  }
  const { usedSize } = await devTools.send("Runtime.getHeapUsage");
  const { nodes, jsEventListeners } = await devTools.send("Memory.getDOMCounters");
  await devTools.detach();
  return {
    megabytes: Math.round(treeMegabytes(electron.process().pid)),
    heapMegabytes: Math.round(usedSize / 1e5) / 10,
    nodes,
    listeners: jsEventListeners,
    processes: await electron.evaluate(({ app }) => app.getAppMetrics().length),
    workers: page.workers().length,
    ...(await page.evaluate("glCounts()")),
  };
}
