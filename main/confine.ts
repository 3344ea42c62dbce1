import type { WebContents } from "electron";

import { APP_ORIGIN } from "../preload/bridge";
import { extensionAt } from "./extensions/frames";

const HARMLESS_PERMISSIONS = new Set(["clipboard-sanitized-write", "fullscreen", "pointerLock"]);

/** Keeps every frame where it is, and away from devices. */
export function confine(contents: WebContents, offerLink: (url: string) => void): void {
  contents.on("will-frame-navigate", (event) => {
    const { url, frame, isMainFrame, initiator } = event;
    if (isMainFrame) {
      if (url !== contents.getURL() || initiator !== frame) event.preventDefault();
      return;
    }
    // Frames inside an extension's frame are its own affair, and the network gate's.
    if (frame?.parent?.parent) return;
    const isFirstLoad = initiator?.origin === APP_ORIGIN && extensionAt(url) !== undefined;
    if (!isFirstLoad) event.preventDefault();
  });

  contents.setWindowOpenHandler(({ url }) => {
    if (/^https?:/.test(url)) offerLink(url);
    return { action: "deny" };
  });

  // With the dead-end proxy, this leaves WebRTC no route but TCP to a granted origin.
  contents.setWebRTCIPHandlingPolicy("disable_non_proxied_udp");

  const { session } = contents;
  session.setPermissionCheckHandler((_contents, name) => HARMLESS_PERMISSIONS.has(name));
  session.setPermissionRequestHandler((_contents, name, answer) =>
    answer(HARMLESS_PERMISSIONS.has(name)),
  );
  // It would download dictionaries.
  session.setSpellCheckerLanguages([]);
  session.setSpellCheckerEnabled(false);
}
