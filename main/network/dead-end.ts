import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";

import type { Session } from "electron";

/**
 * Some traffic never passes `webRequest`: WebRTC over TCP, preconnects, WebTransport. All of it
 * obeys the proxy, so the session's proxy is one that hangs up, and only open origins bypass it.
 */
export class DeadEndProxy {
  readonly #session: Session;
  readonly #port: Promise<number>;
  #bypass: string | undefined;
  #applied = Promise.resolve();

  constructor(session: Session) {
    this.#session = session;
    const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    server.unref();
    this.#port = once(server, "listening").then(() => (server.address() as AddressInfo).port);
  }

  openOnly(origins: readonly string[]): Promise<void> {
    // Without the first rule, loopback addresses would bypass the proxy by themselves.
    const bypass = ["<-loopback>", ...new Set(origins.map(hostAndPort))].join(",");
    if (bypass === this.#bypass) return this.#applied;
    this.#bypass = bypass;
    this.#applied = this.#applied.then(async () => {
      const proxyRules = `127.0.0.1:${await this.#port}`;
      await this.#session.setProxy({ proxyRules, proxyBypassRules: bypass });
    });
    return this.#applied;
  }
}

function hostAndPort(origin: string): string {
  const { hostname, port, protocol } = new URL(origin);
  return `${hostname}:${port || (protocol === "https:" ? 443 : 80)}`;
}
