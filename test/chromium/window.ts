// Electron's `BrowserWindow` and its IPC, over a page of an ordinary browser.
import { EventEmitter } from "node:events";
import { readFileSync } from "node:fs";

import { APP_ORIGIN } from "../../preload/bridge";
import { asHttps } from "./schemes";

/** Runs in the page, and gives the preload script what it asks of Electron. */
function electronInPage() {
  const listeners = new Map();
  globalThis.fromMain = (channel, packet) => listeners.get(channel)?.({}, packet);
  return {
    contextBridge: { exposeInMainWorld: (name, api) => (globalThis[name] = api) },
    ipcRenderer: {
      send: (channel, packet) => void globalThis.toMain(channel, packet),
      on: (channel, listener) => listeners.set(channel, listener),
    },
    webUtils: { getPathForFile: (file) => globalThis.pathsByName?.[file.name] ?? "" },
  };
}

const nothing = () => {};

export function windowClass(page, devTools, session) {
  const windows = [];
  const mainFrame = { origin: APP_ORIGIN, frames: [] };
  const contents = Object.assign(new EventEmitter(), {
    session,
    mainFrame,
    ipc: new EventEmitter(),
    isDestroyed: () => page.isClosed(),
    send: (...args) =>
      void page.evaluate((args) => globalThis.fromMain(...args), args).catch(nothing),
    debugger: {
      attach: nothing,
      detach: nothing,
      sendCommand: (...args) => devTools.send(...args),
    },
    setWindowOpenHandler: nothing,
    setWebRTCIPHandlingPolicy: nothing,
  });
  page.on("framenavigated", (frame) => frame === page.mainFrame() && contents.emit("did-navigate"));

  return class BrowserWindow extends EventEmitter {
    static getAllWindows = () => windows;
    webContents = contents;
    isMinimized = () => false;
    focus = nothing;
    setContentSize = (width, height) => page.setViewportSize({ width, height });

    constructor({ webPreferences }) {
      super();
      this.preload = readFileSync(webPreferences.preload, "utf8");
      windows.push(this);
    }

    async loadURL(url) {
      await page.exposeFunction("toMain", (channel, packet) =>
        contents.ipc.emit(channel, { senderFrame: mainFrame }, packet),
      );
      await page.addInitScript(
        `if (top === self) ((require) => {${this.preload}\n})(${electronInPage});`,
      );
      await page.goto(asHttps(url));
    }
  };
}
