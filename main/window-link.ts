import type { WebContents } from "electron";

import { guardWith } from "../engine/rpc/guard";
import { connect, type Connection, type Port } from "../engine/rpc/rpc";
import { Notifier } from "../engine/util/async";
import { APP_ORIGIN, IPC_CHANNEL, type MainApi, type WindowApi } from "../preload/bridge";
import { MAIN_API_SCHEMAS } from "./api-schemas";

/** Main's connection to the window's page, made anew whenever the page loads. */
export class WindowLink {
  readonly #changed = new Notifier();
  #connection: Connection<WindowApi> | undefined;
  #isReady = false;

  serve(contents: WebContents, api: MainApi): void {
    const port: Port = {
      postMessage(packet) {
        if (!contents.isDestroyed()) contents.send(IPC_CHANNEL, packet);
      },
      onmessage: null,
    };
    contents.ipc.on(IPC_CHANNEL, ({ senderFrame }, data: unknown) => {
      const isApp = senderFrame === contents.mainFrame && senderFrame.origin === APP_ORIGIN;
      if (isApp) port.onmessage?.({ data } as MessageEvent);
    });
    const ready = () => {
      this.#isReady = true;
      this.#changed.notify();
      return api.ready();
    };
    const disconnect = () => {
      this.#isReady = false;
      this.#connection?.close();
    };
    contents.prependListener("render-process-gone", disconnect);
    contents.on("did-navigate", () => {
      disconnect();
      this.#connection = connect(port, { ...api, ready }, { guard: guardWith(MAIN_API_SCHEMAS) });
    });
  }

  /** Waits until the page can take calls. */
  async window(): Promise<Connection<WindowApi>> {
    await this.#changed.until(() => this.#isReady);
    return this.#connection!;
  }

  tell<Name extends keyof WindowApi>(name: Name, ...args: Parameters<WindowApi[Name]>): void {
    void this.window().then(({ tell }) => tell[name](...args));
  }
}
