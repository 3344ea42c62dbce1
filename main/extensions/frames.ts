import type { WebContents, WebFrameMain } from "electron";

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

const LONGEST_EXIT_MS = 2000;
const EXIT_POLL_MS = 20;

/** Waits for the exit, or Chromium would put the extension's next frame in the dying process. */
export async function killFrames({ mainFrame }: WebContents, id: string): Promise<void> {
  const frames = mainFrame.frames.filter((frame) => subjectOf(frame) === id);
  // A frame whose process has died reports 0, which to `kill` means our whole process group.
  const pids = [...new Set(frames.map((frame) => frame.osProcessId))].filter(
    (pid) => pid > 0 && pid !== mainFrame.osProcessId,
  );
  const isInUse = () => mainFrame.frames.some((frame) => pids.includes(frame.osProcessId));
  for (const pid of pids) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  }
  for (let waited = 0; waited < LONGEST_EXIT_MS && isInUse(); waited += EXIT_POLL_MS)
    await sleep(EXIT_POLL_MS);
}
