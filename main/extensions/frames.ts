import { app, type WebContents, type WebFrameMain } from "electron";

import { sleep } from "../../engine/util/async";
import { APP_ORIGIN, APP_SUBJECT, EXTENSION_SCHEME } from "../../preload/bridge";

/** The extension whose origin this is, if any. */
export function extensionAt(originOrUrl: string): string | undefined {
  const url = URL.parse(originOrUrl);
  return url?.protocol === `${EXTENSION_SCHEME}:` ? url.host : undefined;
}

/**
 * Who answers for a frame: the app, or the extension whose frame it is or lies within.
 * `undefined` for anything else, which gets nothing.
 */
export function subjectOf(frame: WebFrameMain | null | undefined): string | undefined {
  try {
    if (!frame?.parent) return frame?.origin === APP_ORIGIN ? APP_SUBJECT : undefined;
    return frame.parent.parent ? subjectOf(frame.parent) : extensionAt(frame.origin);
  } catch {
    // The frame has gone since it asked.
    return undefined;
  }
}

/** Long enough for a frame that is well to run its clean-up, and for its process to end by itself. */
const GRACE_MS = 700;
const LONGEST_EXIT_MS = 2000;
const POLL_MS = 20;

/**
 * Has the window take an extension's frames away, and ends their process if it lingers. Waits for
 * that, or Chromium would put the extension's next frame in the same process.
 */
export async function stopFrames(
  { mainFrame }: WebContents,
  id: string,
  removeFrames: () => Promise<void>,
): Promise<void> {
  const pids = mainFrame.frames
    .filter((frame) => subjectOf(frame) === id)
    .map((frame) => frame.osProcessId);
  const running = () =>
    app.getAppMetrics().filter(({ pid }) => pids.includes(pid) && pid !== mainFrame.osProcessId);
  async function waitForExit(milliseconds: number): Promise<void> {
    for (let waited = 0; waited < milliseconds && running().length > 0; waited += POLL_MS)
      await sleep(POLL_MS);
  }

  await removeFrames();
  await waitForExit(GRACE_MS);
  for (const { pid } of running()) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has just ended by itself.
    }
  }
  await waitForExit(LONGEST_EXIT_MS);
}
