// A script of its own, so that the first engine loads while the window's code does.
declare global {
  var firstEngineWorker: Worker | undefined;
}

globalThis.firstEngineWorker = new Worker("/engine-worker.js", { name: "engine" });

export {};
