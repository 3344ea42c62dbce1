import type { WebContents, WebFrameMain } from "electron";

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

export function killFrames({ mainFrame }: WebContents, id: string): void {
  const frames = mainFrame.frames.filter((frame) => subjectOf(frame) === id);
  for (const pid of new Set(frames.map((frame) => frame.osProcessId))) {
    try {
      // A frame whose process has died reports 0, which to `kill` means our whole process group.
      if (pid > 0 && pid !== mainFrame.osProcessId) process.kill(pid, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  }
}
