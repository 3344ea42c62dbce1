import { join } from "node:path";

import { protocol } from "electron";

import { APP_SCHEME, EXTENSION_SCHEME } from "../preload/bridge";
import { resolveInside, serveFile } from "./serve-file";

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

/** Serves the window's own code. */
export function serveApp(dist: string): void {
  protocol.handle(APP_SCHEME, async (request) => {
    const file = await resolveInside(join(dist, "renderer"), new URL(request.url).pathname);
    return await serveFile(file, request, {
      "content-security-policy": POLICY,
      "cross-origin-resource-policy": "same-origin",
    });
  });
}
