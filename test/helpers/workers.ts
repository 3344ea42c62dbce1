// `page.workers()` lacks a worker that started before Playwright had the page, as the first engine
// may. These are asked of DevTools instead.
import { EventEmitter, once } from "node:events";

/** Gives `use` the page's workers, each with its `url` and a DevTools session's `send` and `on`. */
export async function withWorkers(page, use) {
  const devTools = await page.context().newCDPSession(page);
  const workers = new Map();
  devTools.on("Target.attachedToTarget", ({ sessionId, targetInfo: { type, url } }) => {
    if (type !== "worker") return;
    const worker = Object.assign(new EventEmitter(), {
      url,
      async send(method, params) {
        const message = JSON.stringify({ id: 1, method, params });
        await Promise.all([
          once(worker, "answer"),
          devTools.send("Target.sendMessageToTarget", { sessionId, message }),
        ]);
      },
    });
    workers.set(sessionId, worker);
  });
  devTools.on("Target.receivedMessageFromTarget", ({ sessionId, message }) => {
    const { method = "answer", params } = JSON.parse(message);
    workers.get(sessionId).emit(method, params);
  });
  devTools.on("Target.detachedFromTarget", ({ sessionId }) =>
    workers.get(sessionId)?.emit("close"),
  );
  await devTools.send("Target.setAutoAttach", { autoAttach: true, waitForDebuggerOnStart: false });
  try {
    return await use([...workers.values()]);
  } finally {
    await devTools.detach();
  }
}

export const countWorkers = (page) => withWorkers(page, ({ length }) => length);
