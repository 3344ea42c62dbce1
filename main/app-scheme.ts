import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { protocol } from "electron";
import mime from "mime/lite";

import { APP_SCHEME, EXTENSION_SCHEME } from "../preload/bridge";
import { refused } from "./serve-file";

const POLICY = [
  "default-src 'self'",
  // Decoders and extractors are compiled from schemas.
  "script-src 'self' 'unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  // Which addresses may really be reached is decided in `network/`.
  "connect-src 'self' blob: data: http: https: ws: wss:",
  "img-src 'self' blob: data: http: https:",
  `frame-src ${EXTENSION_SCHEME}:`,
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** No part starts with a dot, so such a path stays inside the folder. */
const BUNDLED_FILE = /^(?:\/[\w-]+)+(?:\.\w+)+$/;

/** Serves the window's own code. */
export function serveApp(dist: string): void {
  const folder = join(dist, "renderer");
  // A launch asks for dozens of small files, and waiting for the thread pool would cost the most.
  protocol.handle(APP_SCHEME, ({ url }) => {
    const { pathname } = new URL(url);
    const file = join(folder, pathname);
    if (!BUNDLED_FILE.test(pathname) || !existsSync(file)) return refused(404);
    return new Response(readFileSync(file), {
      headers: {
        "content-security-policy": POLICY,
        "cross-origin-resource-policy": "same-origin",
        "content-type": mime.getType(file) ?? "application/octet-stream",
      },
    });
  });
}
