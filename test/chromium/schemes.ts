// A browser has no custom schemes, so `scheme://host` is served as `https://host`.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:https";

import { APP_ORIGIN, APP_SCHEME, EXTENSION_SCHEME } from "../../preload/bridge";

const APP_HOST = new URL(APP_ORIGIN).host;
/** As the bundles spell it: the scheme is a minified constant. */
const APP_ORIGIN_IN_CODE = /`\$\{[\w$]+\}:\/\/app`/g;

export const asHttps = (text) =>
  text
    .replace(APP_ORIGIN_IN_CODE, `"${APP_ORIGIN}"`)
    .replaceAll(APP_ORIGIN, `https://${APP_HOST}`)
    .replaceAll(EXTENSION_SCHEME, "https");

let keyAndCertificate;

/** Gives Electron's `protocol`, and the server that answers for it. */
export async function serveSchemes() {
  const selfSigned = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout - -out -";
  keyAndCertificate ??= execFileSync("openssl", selfSigned.split(" "), { stdio: "pipe" });
  const handlers = new Map();

  async function answer({ url, headers }, response) {
    const scheme = headers.host === APP_HOST ? APP_SCHEME : EXTENSION_SCHEME;
    const request = new Request(`${scheme}://${headers.host}${url}`, { headers });
    // The browser's own requests come here too, and some before the app has started.
    const reply = (await handlers.get(scheme)?.(request)) ?? new Response("", { status: 404 });
    const isText = /javascript|html|css/.test(reply.headers.get("content-type"));
    const body = isText ? asHttps(await reply.text()) : Buffer.from(await reply.arrayBuffer());
    for (const [name, value] of reply.headers)
      if (name !== "content-length") response.setHeader(name, asHttps(value));
    response.writeHead(reply.status).end(body);
  }

  const server = createServer({ key: keyAndCertificate, cert: keyAndCertificate }, answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const protocol = {
    registerSchemesAsPrivileged() {},
    handle: (scheme, handler) => handlers.set(scheme, handler),
    unhandle: (scheme) => handlers.delete(scheme),
  };
  return { protocol, server };
}
