import { readFile } from "node:fs/promises";
import { join } from "node:path";

import { protocol } from "electron";

import type { InstalledExtension } from "../../local/extensions/store";
import { APP_ORIGIN, EXTENSION_SCHEME, extensionOrigin, SCRIPTS_HOST } from "../../preload/bridge";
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
    // Bundles from Foxglove's packager wrap their modules in `eval`, and some load more from a CDN.
    `script-src ${LOCAL} 'unsafe-inline' 'unsafe-eval' http: https:`,
    `style-src ${LOCAL} 'unsafe-inline' http: https:`,
    "object-src 'none'",
    "form-action 'none'",
    `frame-ancestors ${APP_ORIGIN} 'self'`,
  ].join("; "),
  "cross-origin-resource-policy": "same-origin",
  "x-dns-prefetch-control": "off",
  "cache-control": "no-store",
};

/** Starts a worker from the code that the window sends, and hands it the port. */
const SCRIPTS_PAGE = `<!doctype html><script>
onmessage = ({ source, data, ports }) => {
  if (source !== parent) return;
  globalThis.worker = new Worker(URL.createObjectURL(new Blob([data], { type: "text/javascript" })));
  worker.postMessage("port", ports);
};
</script>`;
const SCRIPTS_HEADERS = {
  "content-security-policy": `default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:; frame-ancestors ${APP_ORIGIN}`,
};

/** Serves each enabled extension's files, and the page that its frames run, on its own origin. */
export function serveExtensions(
  dist: string,
  find: (id: string) => InstalledExtension | undefined,
): void {
  protocol.handle(EXTENSION_SCHEME, async (request) => {
    const { host, pathname } = new URL(request.url);
    if (host === SCRIPTS_HOST) return text(SCRIPTS_PAGE, "text/html", SCRIPTS_HEADERS);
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

function text(body: string, type: string, headers: Record<string, string> = HEADERS): Response {
  return new Response(body, { headers: { ...headers, "content-type": `${type}; charset=utf-8` } });
}
