import type { OnBeforeRequestListenerDetails, Session } from "electron";

import type { Decision } from "../../local/permissions";
import { APP_SCHEME, APP_SUBJECT, EXTENSION_SCHEME } from "../../preload/bridge";
import { extensionAt, subjectOf } from "../extensions/frames";
import { DeadEndProxy } from "./dead-end";

/** The origin by which an address is granted. A WebSocket counts as its HTTP twin. */
export function networkOrigin(address: string): string | undefined {
  const url = URL.parse(address.replace(/^ws/i, "http"));
  // A host is also put in the proxy's rules, where other characters have meanings.
  return url && /^https?:$/.test(url.protocol) && /^[\w.:[\]-]+$/.test(url.host)
    ? url.origin
    : undefined;
}

function withOpenCors(headers: Record<string, string[]>): Record<string, string[]> {
  const others = Object.entries(headers).filter(([name]) => !/^access-control-/i.test(name));
  return {
    ...Object.fromEntries(others),
    "access-control-allow-origin": ["*"],
    "access-control-expose-headers": ["*"],
  };
}

/** Decides every request that any frame or worker makes, below the reach of their code. */
export class NetworkGate {
  readonly #proxy: DeadEndProxy;
  readonly #request: (subject: string, origin: string) => Promise<boolean>;
  /** Addresses that the user has opened: asking for one is permission enough. */
  readonly #opened = new Set<string>();
  #granted: string[] = [];

  constructor(session: Session, request: (subject: string, origin: string) => Promise<boolean>) {
    this.#proxy = new DeadEndProxy(session);
    this.#request = request;
    session.webRequest.onBeforeRequest((details, respond) => {
      void this.#allows(details).then((allowed) => respond({ cancel: !allowed }));
    });
    // Few servers of recordings and meshes expect a page. The user's leave stands in for CORS.
    session.webRequest.onHeadersReceived(
      { urls: ["http://*/*", "https://*/*"] },
      (details, respond) => {
        if (subjectOf(details.frame) !== APP_SUBJECT) respond({});
        else respond({ responseHeaders: withOpenCors(details.responseHeaders ?? {}) });
      },
    );
  }

  async follow(decisions: readonly Decision[]): Promise<void> {
    this.#granted = decisions.flatMap((it) => (it.granted && networkOrigin(it.permission)) || []);
    await this.#updateProxy();
  }

  async openForApp(address: string): Promise<void> {
    const origin = networkOrigin(address);
    if (origin) this.#opened.add(origin);
    await this.#updateProxy();
  }

  #updateProxy(): Promise<void> {
    return this.#proxy.openOnly([...this.#opened, ...this.#granted]);
  }

  async #allows({ url, frame, resourceType }: OnBeforeRequestListenerDetails): Promise<boolean> {
    const subject = subjectOf(frame);
    const scheme = url.slice(0, url.indexOf(":"));
    switch (scheme) {
      case "blob":
      case "data":
      case "devtools":
        return true;
      case APP_SCHEME:
        return subject === APP_SUBJECT || resourceType === "mainFrame";
      case EXTENSION_SCHEME:
        // A frame that is loading may not be known yet. Its CSP keeps it from others' files too.
        return subject === undefined || subject === extensionAt(url);
    }
    const origin = networkOrigin(url);
    if (!origin || !subject) return false;
    if (subject === APP_SUBJECT && this.#opened.has(origin)) return true;
    return await this.#request(subject, origin);
  }
}
