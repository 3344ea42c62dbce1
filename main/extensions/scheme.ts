import { readFile } from "node:fs/promises";
import { join } from "node:path";

import { protocol } from "electron";

import type { InstalledExtension } from "../../local/extensions/store";
import { APP_ORIGIN, EXTENSION_SCHEME, extensionOrigin } from "../../preload/bridge";
import { refused, resolveInside, serveFile } from "../serve-file";

/** Where a frame finds the code that Sightline runs in it. */
const RUNTIME_PATH = "/.sightline/";
const PATH_PLACEHOLDER = "@FOXGLOVE_EXTENSION_PATH_PREFIX@";

const PAGE = `<!doctype html>
<meta charset="utf-8">
<link rel="stylesheet" href="${RUNTIME_PATH}frame.css">
<body><script type="module" src="${RUNTIME_PATH}frame.js"></script></body>`;

const LOCAL = "'self' blob: data:";
const HEADERS = {
  "content-security-policy": [
    // Which addresses may really be reached is decided in `network/`.
    `default-src ${LOCAL} http: https: ws: wss:`,
    // Bundles from Foxglove's packager wrap their modules in `eval`.
    `script-src ${LOCAL} 'unsafe-inline' 'unsafe-eval'`,
    `style-src ${LOCAL} 'unsafe-inline' http: https:`,
    "object-src 'none'",
    "form-action 'none'",
    `frame-ancestors ${APP_ORIGIN} 'self'`,
  ].join("; "),
  "cross-origin-resource-policy": "same-origin",
  "x-dns-prefetch-control": "off",
  "cache-control": "no-store",
};

/** Serves each enabled extension's files, and the page that its frames run, on its own origin. */
export function serveExtensions(
  dist: string,
  find: (id: string) => InstalledExtension | undefined,
): void {
  protocol.handle(EXTENSION_SCHEME, async (request) => {
    const { host, pathname } = new URL(request.url);
    const extension = find(host);
    if (!extension?.enabled) return refused(404);
    if (pathname === "/") return text(PAGE, "text/html");
    if (pathname.startsWith(RUNTIME_PATH)) {
      const file = await resolveInside(join(dist, "frame"), pathname.slice(RUNTIME_PATH.length));
      return await serveFile(file, request, HEADERS);
    }
    const file = await resolveInside(extension.folder, pathname);
    const isCode = file && (/\.(m?js|css)$/.test(file) || pathname === `/${extension.main}`);
    if (!isCode || request.headers.has("range")) return await serveFile(file, request, HEADERS);
    const base = `${extensionOrigin(extension.id)}/`;
    const code = (await readFile(file, "utf8")).replaceAll(PATH_PLACEHOLDER, base);
    return text(code, file.endsWith(".css") ? "text/css" : "text/javascript");
  });
}

function text(body: string, type: string): Response {
  return new Response(body, { headers: { ...HEADERS, "content-type": `${type}; charset=utf-8` } });
}
