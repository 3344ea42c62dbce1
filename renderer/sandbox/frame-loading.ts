// Main hands files to the page through Electron's debugger, which is cut off whenever a frame is
// created or navigates. So frames load together, but never while files are on their way.
const LOCK = "frame-loading";
/** An extension can keep its frame from ever finishing. */
const LONGEST_LOAD_MS = 3000;

/** Appends a frame as soon as that is safe, unless `signal` has aborted by then. */
export function loadFrame(frame: HTMLIFrameElement, parent: HTMLElement, signal?: AbortSignal) {
  return new Promise<void>((appended) => {
    void navigator.locks.request(LOCK, { mode: "shared" }, async () => {
      if (signal?.aborted) return;
      parent.append(frame);
      appended();
      await new Promise((settled) => {
        frame.addEventListener("load", settled);
        signal?.addEventListener("abort", settled);
        setTimeout(settled, LONGEST_LOAD_MS);
      });
    });
  });
}

let release: (() => void) | undefined;

/** Resolves once no frame is loading. None starts until `releaseFrames`. */
export function holdFrames(): Promise<void> {
  return new Promise((held) => {
    void navigator.locks.request(LOCK, () => {
      held();
      return new Promise<void>((resolve) => (release = resolve));
    });
  });
}

export function releaseFrames(): void {
  release?.();
}
