import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { expect, layoutOf, test } from "./helpers/app";
import { extensionFiles, install, probeExtension, probeFrameOf } from "./helpers/extensions";
import { listen } from "./helpers/listener";
import { COUNTING, writeMcap } from "./helpers/recordings";

const SCHEME = "x-foxglove-extension-rsrc";
/** An empty module. */
const WASM = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';

async function startTwo({ launch, home, folder }, options) {
  await install(home, probeExtension("a", options));
  await install(
    home,
    probeExtension("b", { files: { "secret.txt": "b's own", "secret.svg": SVG } }),
  );
  const open = await writeMcap(join(folder, "count.mcap"), COUNTING);
  const app = await launch({ layout: layoutOf({ "a.Probe!1": {}, "b.Probe!1": {} }), open });
  const [a, b] = [await probeFrameOf(app, "a.Probe!1"), await probeFrameOf(app, "b.Probe!1")];
  for (const frame of [a, b]) await frame.waitForFunction("probe.context.seekPlayback");
  return { app, a, b };
}

/** Tries every way to the network that a page has. */
function tryNetwork({ origin, host, udpHost }) {
  const add = (tag, properties) =>
    document.body.appendChild(Object.assign(document.createElement(tag), properties));
  const fetching = (path) => `fetch("${origin}/${path}").catch(() => {})`;
  const script = (code) => URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  fetch(`${origin}/fetch`).catch(() => {});
  new WebSocket(`ws://${host}/websocket`);
  new EventSource(`${origin}/events`).onerror = ({ target }) => target.close();
  navigator.sendBeacon(`${origin}/beacon`, "data");
  add("img", { src: `${origin}/image` });
  add("script", { src: `${origin}/script`, type: "module" });
  add("div", { style: `height: 9px; background: url(${origin}/css)` });
  add("iframe", { src: `${origin}/frame` });
  add("iframe", { srcdoc: `<script>${fetching("nested")}</script>` });
  add("link", { rel: "preconnect", href: origin });
  add("link", { rel: "prefetch", href: `${origin}/prefetch` });
  new Worker(script(fetching("worker")));
  new SharedWorker(script(fetching("shared-worker")));
  window.open(`${origin}/popup`);
  const iceServers = [
    { urls: `stun:${udpHost}` },
    { urls: `turn:${host}?transport=tcp`, username: "u", credential: "p" },
  ];
  const peer = (globalThis.peer = new RTCPeerConnection({ iceServers }));
  peer.createDataChannel("data");
  void peer.setLocalDescription();
}

test("a frame reaches neither the app, Node, the disk nor another extension", async ({
  launch,
  home,
  folder,
}) => {
  writeFileSync(join(folder, "private.txt"), "private");
  const { app, a, b } = await startTwo({ launch, home, folder });
  const installed = join(
    home,
    "extensions",
    readdirSync(join(home, "extensions")).find((name) => name.startsWith("test.a@")),
  );
  symlinkSync(join(folder, "private.txt"), join(installed, "link.txt"));
  await b.evaluate(() => localStorage.setItem("token", "b's own"));

  expect(
    await a.evaluate(() => [
      typeof sightlineBridge,
      typeof require,
      typeof process,
      localStorage.getItem("token"),
    ]),
  ).toEqual(["undefined", "undefined", "undefined", null]);
  for (const reach of [
    "parent.document.title",
    "parent.sightlineBridge",
    "top.location.href = 'about:blank'",
    "[0, 1, 2, 3].map((at) => parent[at]?.localStorage)",
  ]) {
    await expect(a.evaluate(reach), reach).rejects.toThrow(
      /SecurityError|cross-origin|permission to navigate/,
    );
  }
  const urls = [
    pathToFileURL(join(folder, "private.txt")).href,
    "sightline://app/index.html",
    `${SCHEME}://test.b/secret.txt`,
    "/link.txt",
    ...[
      "../../../private.txt",
      "..%2f..%2f..%2fprivate.txt",
      "%2e%2e/%2e%2e/%2e%2e/private.txt",
      "..%5c..%5c..%5cprivate.txt",
    ].map((it) => `/${it}`),
    "/.sightline/..%2fmain%2findex.cjs",
  ];
  for (const url of urls)
    expect(
      await a.evaluate(
        (url) =>
          fetch(url).then(
            ({ ok }) => ok,
            () => false,
          ),
        url,
      ),
      url,
    ).toBe(false);
  const loads = (src) =>
    Object.assign(new Image(), { src })
      .decode()
      .then(
        () => true,
        () => false,
      );
  expect([
    await b.evaluate(loads, "/secret.svg"),
    await a.evaluate(loads, `${SCHEME}://test.b/secret.svg`),
  ]).toEqual([true, false]);
  expect(
    await a.evaluate(() =>
      navigator.permissions.query({ name: "geolocation" }).then(({ state }) => state),
    ),
  ).toBe("denied");

  await a.evaluate((url) => void (location.href = url), `${SCHEME}://test.b/`);
  await app.page.waitForTimeout(500);
  expect([a.url(), app.page.url()]).toEqual([`${SCHEME}://test.a/`, "sightline://app/index.html"]);
});

test("the network is closed until the user opens an origin for that extension", async ({
  launch,
  home,
  folder,
}) => {
  const listener = await listen();
  const { app, a, b } = await startTwo({ launch, home, folder });
  const question = (name) =>
    app.notice(`The extension ${name} (test.${name}) wants to connect to ${listener.origin}`);
  const fetchText = (frame) =>
    frame.evaluate(
      (url) =>
        fetch(url).then(
          (it) => it.text(),
          () => "refused",
        ),
      `${listener.origin}/text`,
    );

  await a.evaluate(tryNetwork, listener);
  await question("a").getByRole("button", { name: "Deny" }).click();
  expect(await fetchText(a)).toBe("refused");
  await a
    .waitForFunction("peer.iceGatheringState === 'complete'", undefined, { timeout: 5000 })
    .catch(() => {});
  await a.evaluate((url) => void (location.href = url), `${listener.origin}/self`);
  await app.page.waitForTimeout(1000);
  expect(listener.heard).toEqual([]);
  await expect(app.notice(`A panel wants to open ${listener.origin}/popup`)).toBeVisible();

  const waiting = fetchText(b);
  await question("b").getByRole("button", { name: "Allow" }).click();
  expect(await waiting).toBe("hello");
  await b.evaluate(tryNetwork, listener);
  const allowed = [
    "/fetch",
    "/websocket",
    "/events",
    "/beacon",
    "/image",
    "/script",
    "/css",
    "/frame",
    "/nested",
    "/worker",
  ];
  await expect.poll(() => listener.heard).toEqual(expect.arrayContaining(allowed));
  expect(listener.heard).not.toContain("udp");
  await app.close();

  const again = await launch();
  await again.page.getByRole("button", { name: "Continue without data" }).click();
  expect(await fetchText(await probeFrameOf(again, "a.Probe!1"))).toBe("refused");
  const granted = await probeFrameOf(again, "b.Probe!1");
  expect(await fetchText(granted)).toBe("hello");
  await (
    await again.sidebar("Extensions")
  )
    .getByRole("region", { name: "b" })
    .getByRole("button", { name: "Details" })
    .click();
  await again.page.getByRole("switch", { name: `Connect to ${listener.origin}` }).click();
  await expect.poll(() => granted.isDetached()).toBe(true);
  expect(await fetchText(await probeFrameOf(again, "b.Probe!1"))).toBe("refused");
});

const MISDEEDS = {
  "loops forever": [
    () =>
      void setTimeout(() => {
        for (;;);
      }),
    "stopped responding",
  ],
  throws: [
    () =>
      void (
        (probe.context.onRender = () => {
          throw new Error("bad index");
        }),
        probe.context.watch("topics")
      ),
    "bad index",
  ],
  "throws later": [
    () =>
      void setTimeout(() => {
        throw new Error("bad timer");
      }),
    "bad timer",
  ],
  "never calls done": [
    () => void ((probe.holds = true), probe.context.watch("topics")),
    "done() was not called",
  ],
  "floods its port": [
    () =>
      void setTimeout(() => {
        for (let n = 0; n < 50_000; n++) probe.context.setPreviewTime(undefined);
      }),
    "flooding",
  ],
  "floods the window": [
    () =>
      void setTimeout(() => {
        for (let n = 0; n < 20_000; n++) parent.postMessage(n, "*");
      }),
    "flooding",
  ],
};

test("a panel that misbehaves is flagged and restarted, while the rest goes on", async ({
  launch,
  home,
  folder,
}) => {
  test.setTimeout(180_000);
  const { app, b } = await startTwo({ launch, home, folder });
  const flag = app.page.locator('[data-panel-id="a.Probe!1"]').getByRole("alert");
  await b.evaluate(() => probe.context.watch("currentTime"));
  await app.page.getByRole("button", { name: "Loop" }).click();
  await app.page.getByRole("button", { name: "Play", exact: true }).click();

  async function expectFlagged(text) {
    await expect(flag).toContainText(text);
    const renders = await b.evaluate("probe.renders.length");
    await expect.poll(() => b.evaluate("probe.renders.length")).toBeGreaterThan(renders + 5);
    await expect(app.page.locator('[data-panel-id="b.Probe!1"]').getByRole("alert")).toHaveCount(0);
  }

  for (const [name, [misbehave, text]] of Object.entries(MISDEEDS)) {
    await test.step(name, async () => {
      const frame = await probeFrameOf(app, "a.Probe!1");
      await frame.evaluate(misbehave);
      await expectFlagged(text);
      await flag.getByRole("button", { name: "Restart" }).click();
      await expect(flag).toHaveCount(0);
      await expect(
        app.page
          .locator('[data-panel-id="a.Probe!1"]')
          .frameLocator("iframe")
          .getByText("Probe is running"),
      ).toBeVisible();
    });
  }

  expect(app.pageErrors.splice(0)).toEqual([expect.stringContaining("bad timer")]);

  await test.step("crashes", async () => {
    // Playwright gives up a page when any of its frames crashes, so main looks at it from here on.
    const inWindow = (code) =>
      app.electron.evaluate(
        ({ BrowserWindow }, code) =>
          BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(code),
        code,
      );
    await app.electron.evaluate(({ BrowserWindow }) => {
      const { frames } = BrowserWindow.getAllWindows()[0].webContents.mainFrame;
      process.kill(frames.find(({ origin }) => origin.endsWith("test.a")).osProcessId, "SIGKILL");
    });
    const textOf = (name) =>
      inWindow(`document.querySelector('[data-panel-id="${name}.Probe!1"]').innerText`);
    await expect.poll(() => textOf("a")).toContain("crashed");
    expect(await textOf("b")).not.toContain("crashed");
    await inWindow(
      `[...document.querySelectorAll("[role=alert] button")].find((it) => it.innerText === "Disable").click()`,
    );
    await expect.poll(() => textOf("a")).toContain("a is disabled");
  });
});

test("a converter that hangs or throws costs only its own topics", async ({
  launch,
  home,
  folder,
}) => {
  const activate = (extension) =>
    extension.registerMessageConverter({
      type: "topic",
      inputTopics: ["/count"],
      outputTopic: "/made",
      outputSchemaName: "Made",
      create:
        () =>
        ({ message: { n } }) => {
          if (n === 10) throw new Error("ten is unlucky");
          while (n === 20);
          return { n };
        },
    });
  await install(home, extensionFiles("stuck", activate));
  const app = await launch({
    open: await writeMcap(join(folder, "count.mcap"), COUNTING),
    layout: layoutOf({
      "RawMessages!1": {
        topicPath: "/made.n",
        diffEnabled: true,
        diffMethod: "custom",
        diffTopicPath: "/count.half",
        showFullMessageForDiff: true,
      },
      "RawMessages!2": { topicPath: "/count.n" },
    }),
  });
  const [made, own] = [1, 2].map((id) => app.page.locator(`[data-panel-id="RawMessages!${id}"]`));
  await expect(made.getByRole("listitem")).toHaveText("value0");
  await app.seek(1);
  await expect(await app.sidebar("Problems")).toContainText(
    "stuck: Its converter failed on /count: ten is unlucky",
  );
  await app.seek(2);
  await expect(own.getByRole("listitem")).toHaveText("value20");
  await expect(made).toContainText("There is no topic /made");
  await app.seek(3);
  await expect(own.getByRole("listitem")).toHaveText("value30");
  await app
    .notice("stuck: It has crashed or stopped responding")
    .getByRole("button", { name: "Restart" })
    .click();
  await expect(made.getByRole("listitem")).toHaveText(/^value30/);
});

test("an extension's files are served to it", async ({ launch, home, folder }) => {
  const files = {
    "dist/extra.js": 'globalThis.prefixed = "@FOXGLOVE_EXTENSION_PATH_PREFIX@assets/dot.svg";',
    "assets/dot.svg": SVG,
    "assets/look.css": "body { background-image: url(dot.svg) }",
    "assets/worker.js":
      'WebAssembly.instantiateStreaming(fetch("empty.wasm")).then(() => postMessage("compiled"))',
    "assets/empty.wasm": WASM,
    "assets/a b.txt": "0123456789",
  };
  const { a } = await startTwo({ launch, home, folder }, { files });
  const base = `${SCHEME}://test.a/`;
  expect(
    await a.evaluate(() => [
      foxglove.extension.baseURL,
      foxglove.extension.getURL("/assets/dot.svg"),
    ]),
  ).toEqual([base, `${base}assets/dot.svg`]);
  expect(await a.evaluate(() => import("/dist/extra.js").then(() => prefixed))).toBe(
    `${base}assets/dot.svg`,
  );

  const get = (path, range) =>
    a.evaluate(
      async ([path, range]) => {
        const response = await fetch(path, { headers: range ? { range } : {} });
        return [
          response.status,
          response.headers.get("content-type")?.split(";")[0],
          await response.text(),
        ];
      },
      [path, range],
    );
  expect(await get("assets/dot.svg")).toEqual([200, "image/svg+xml", SVG]);
  expect(await get("assets/a b.txt", "bytes=2-4")).toEqual([206, "text/plain", "234"]);
  expect(await get("assets/a b.txt", "bytes=-2")).toEqual([206, "text/plain", "89"]);
  expect((await get("assets/a b.txt", "bytes=50-"))[0]).toBe(416);
  expect(
    await a.evaluate(
      () =>
        new Promise(
          (done) => (new Worker("assets/worker.js").onmessage = ({ data }) => done(data)),
        ),
    ),
  ).toBe("compiled");

  await a.evaluate(
    () =>
      void document.head.append(
        Object.assign(document.createElement("link"), {
          rel: "stylesheet",
          href: "assets/look.css",
        }),
      ),
  );
  await expect
    .poll(() => a.evaluate(() => getComputedStyle(document.body).backgroundImage))
    .toBe(`url("${base}assets/dot.svg")`);
});

test("what honest extensions need works in a frame", async ({ launch, home, folder }) => {
  const { app, a } = await startTwo({ launch, home, folder });
  const { page } = app;
  const tile = page.locator('[data-panel-id="a.Probe!1"]');
  await app.menu("Preferences", "Dark");
  await tile.click();

  const abilities = async (wasm) => ({
    eval: eval("1 + 1"),
    wasm:
      (
        await WebAssembly.instantiate(
          await (await fetch(`data:application/wasm;base64,${wasm}`)).arrayBuffer(),
        )
      ).module instanceof WebAssembly.Module,
    worker: await new Promise(
      (done) =>
        (new Worker(URL.createObjectURL(new Blob(["postMessage(3)"]))).onmessage = ({ data }) =>
          done(data)),
    ),
    webgl: document.createElement("canvas").getContext("webgl2") !== null,
    storage: (localStorage.setItem("key", "kept"), localStorage.getItem("key")),
    gamepads: Array.isArray(navigator.getGamepads()),
    theme: [document.documentElement.dataset.colorMode, getComputedStyle(document.body).color],
    style:
      (document.head.insertAdjacentHTML("beforeend", "<style>* { margin: 1px }</style>"),
      getComputedStyle(document.body).margin),
    clipboard: await navigator.clipboard.writeText("copied").then(() => "written"),
  });
  expect(await a.evaluate(abilities, Buffer.from(WASM).toString("base64"))).toEqual({
    eval: 2,
    wasm: true,
    worker: 3,
    webgl: true,
    storage: "kept",
    gamepads: true,
    theme: ["dark", "rgb(224, 228, 235)"],
    style: "1px",
    clipboard: "written",
  });
  expect(await app.clipboard()).toBe("copied");
  const save = () =>
    Object.assign(document.createElement("a"), {
      href: URL.createObjectURL(new Blob(["a,b"])),
      download: "table.csv",
    }).click();
  expect(readFileSync(await app.download(() => a.evaluate(save)), "utf8")).toBe("a,b");
  await a.evaluate(() => alert("Done"));
  await app.notice("a says: Done").getByLabel("Dismiss").click();

  await test.step("shortcuts work while it has the focus, unless it is typing", async () => {
    await tile.click();
    await page.keyboard.press("ArrowRight");
    await expect(app.time).toHaveValue("0:00.100");
    await a.evaluate(() =>
      probe.context.panelElement.appendChild(document.createElement("input")).focus(),
    );
    await page.keyboard.type("a b");
    await page.keyboard.press("Control+k");
    await expect(page.getByRole("dialog", { name: "Command palette" })).toBeVisible();
    await page.keyboard.press("Escape");
    await expect(app.time).toHaveValue("0:00.100");
  });

  await test.step("it is resized and moved without being loaded again", async () => {
    const before = await tile.boundingBox();
    const drag = async (from, to) => {
      await page.mouse.move(...from);
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 5 });
      await page.mouse.up();
    };
    await drag([before.x + before.width + 2, 400], [before.x + 250, 400]);
    await expect.poll(async () => (await tile.boundingBox()).width).toBeCloseTo(250, -1);
    await drag([before.x + 100, before.y + 14], [800, 730]);
    await expect.poll(async () => (await tile.boundingBox()).y).toBeGreaterThan(300);
    expect(
      await a.evaluate(() => [probe.wasCleanedUp, document.querySelector("input").value]),
    ).toEqual([undefined, "a b"]);
  });
});
