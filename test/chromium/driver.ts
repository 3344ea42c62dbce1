// Runs the built app in the system's Chromium, which is newer than the tests' Electron. The real
// main bundle runs in the test's process, on a stand-in for Electron. That has no network gate,
// socket process or menus, so nothing here says anything about those.
import { EventEmitter } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { compileFunction } from "node:vm";

import { chromium } from "@playwright/test";

import { ensurePackages } from "../../scripts/setup/system-packages.js";
import { readPng } from "../helpers/pictures";
import { serveSchemes } from "./schemes";
import { windowClass } from "./window";

const nothing = () => {};
/** An object whose other methods do nothing. */
const lenient = (object) =>
  new Proxy(object, { get: (own, name) => (name in own || name === "then" ? own[name] : nothing) });

function sessionOf(page) {
  const session = Object.assign(new EventEmitter(), { webRequest: lenient({}) });
  page.on("download", async (download) => {
    let path;
    const item = Object.assign(new EventEmitter(), {
      getFilename: () => download.suggestedFilename(),
      setSavePath: (chosen) => (path = chosen),
      getSavePath: () => path,
    });
    if (!session.emit("will-download", {}, item)) return;
    await download.saveAs(path);
    item.emit("done");
  });
  return lenient(session);
}

/** A browser does not tell a page where a dropped file lies, so each drop says so first. */
function tellPathsOfDrops(page) {
  const context = page.context();
  const newSession = context.newCDPSession.bind(context);
  context.newCDPSession = async (target) => {
    const session = await newSession(target);
    const send = session.send.bind(session);
    session.send = async (method, parameters) => {
      const files = parameters?.data?.files?.map((path) => [basename(path), path]);
      if (files)
        await page.evaluate((it) => (globalThis.pathsByName = it), Object.fromEntries(files));
      return await send(method, parameters);
    };
    return session;
  };
}

function bgraOf(png) {
  const { width, height, at } = readPng(png);
  const bytes = Buffer.alloc(width * height * 4, 255);
  for (let index = 0; index < width * height; index++)
    bytes.set(at(index % width, index / width).reverse(), index * 4);
  return bytes;
}

function runMain(file, electron, { argv, env }) {
  const require = createRequire(file);
  const ownProcess = Object.create(process, {
    argv: { value: argv },
    env: { value: env },
    defaultApp: { value: true },
  });
  compileFunction(readFileSync(file, "utf8"), ["require", "process", "__dirname"], {
    filename: file,
  })((name) => (name === "electron" ? electron : require(name)), ownProcess, dirname(file));
}

/** Has the shape of Playwright's Electron driver. */
export const chromiumDriver = {
  async launch({ args, env }) {
    if (!env.SIGHTLINE_CHROMIUM) ensurePackages(["chromium"], "The page is tested in Chromium");
    const { protocol, server } = await serveSchemes();
    const browser = await chromium.launch({
      executablePath: env.SIGHTLINE_CHROMIUM ?? "/usr/bin/chromium",
      headless: false,
      args: [
        "--ignore-gpu-blocklist",
        "--disable-gpu-compositing",
        "--ignore-certificate-errors",
        `--host-resolver-rules=MAP * 127.0.0.1:${server.address().port}, EXCLUDE 127.0.0.1`,
      ],
    });
    const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
    tellPathsOfDrops(page);
    const session = sessionOf(page);
    const electron = {
      protocol,
      app: lenient({
        commandLine: lenient({}),
        requestSingleInstanceLock: () => true,
        whenReady: async () => {},
        getAppMetrics: () => [],
      }),
      BrowserWindow: windowClass(page, await page.context().newCDPSession(page), session),
      session: { defaultSession: session },
      screen: {
        getPrimaryDisplay: () => ({ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }),
      },
      clipboard: {
        readText: () => page.evaluate(() => navigator.clipboard.readText()),
        writeText: (text) => page.evaluate((text) => navigator.clipboard.writeText(text), text),
      },
      nativeImage: { createFromBuffer: (png) => ({ toBitmap: () => bgraOf(png) }) },
      Menu: lenient({}),
      dialog: {},
      nativeTheme: {},
    };
    runMain(join(args[0], "dist/main/index.cjs"), electron, { argv: ["chromium", ...args], env });

    return {
      firstWindow: async () => (await page.waitForURL(/^https:/), page),
      evaluate: async (action, argument) => await action(electron, argument),
      async close() {
        if (page.isClosed()) return;
        // Closing a window lets the page save what it has not yet.
        await page.evaluate(() => dispatchEvent(new Event("beforeunload")));
        await browser.close();
        server.close();
      },
    };
  },
};
