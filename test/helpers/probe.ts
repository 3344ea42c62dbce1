import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, layoutOf, ROOT, test as base } from "./app";
import { initProbe, install, probeExtension, probeFrameOf } from "./extensions";

/** Serves the probe in place of Raw Messages' code, so that it runs as a built-in panel does. */
async function swapBuiltIn(app) {
  const code = `export const initPanel = ${initProbe};`;
  await app.electron.evaluate(
    ({ protocol }, { folder, code }) => {
      const types = {
        html: "text/html",
        css: "text/css",
        js: "text/javascript",
        wasm: "application/wasm",
      };
      protocol.unhandle("sightline");
      protocol.handle("sightline", ({ url }) => {
        const { pathname } = new URL(url);
        const body = /^\/RawMessages-.*js$/.test(pathname)
          ? code
          : process.getBuiltinModule("fs").readFileSync(folder + pathname);
        return new Response(body, {
          headers: { "content-type": types[pathname.split(".").at(-1)] ?? "" },
        });
      });
    },
    { folder: join(ROOT, "dist/renderer"), code },
  );
  // A page keeps the handler that it was loaded with.
  await app.page.reload();
  await expect(app.page.getByRole("banner")).toBeVisible();
}

/** One running probe panel. Functions get `{ context, renders, state, … }` and an argument. */
class Probe {
  constructor(realm, name) {
    Object.assign(this, { realm, name });
  }

  /** Waits for the present run of the panel, so that this also works across a restart. */
  async run(action, argument) {
    const find = `globalThis.probes?.findLast((it) => it.context.initialState.name === "${this.name}" && !it.wasCleanedUp && it.context.panelElement.isConnected)`;
    const handle = await this.realm.waitForFunction(find, undefined, { polling: 50 });
    return await handle.evaluate(action, argument);
  }

  poll(read, argument) {
    return expect.poll(() => this.run(read, argument));
  }

  watch(...fields) {
    return this.run(
      ({ context }, fields) => fields.forEach((field) => context.watch(field)),
      fields,
    );
  }

  /** All `currentFrame` messages so far. */
  pollMessages() {
    return this.poll(({ renders }) =>
      renders.flatMap(({ currentFrame = [] }) => currentFrame.map(({ message }) => message)),
    );
  }
}

/** `start({ open, names, panels })` gives the app and a probe for each name, where `place` says. */
export const test = base.extend({
  place: ["sandbox", { option: true }],

  start: async ({ launch, home, folder, place }, use) => {
    await use(async ({ open, names = ["first"], panels = {}, rest } = {}) => {
      const type = place === "sandbox" ? "probe.Probe" : "RawMessages";
      if (place === "sandbox") await install(home, probeExtension("probe"));
      const app = await launch();
      if (place === "built-in") await swapBuiltIn(app);

      const ids = names.map((name) => `${type}!${name}`);
      const layout = layoutOf(
        { ...Object.fromEntries(names.map((name, at) => [ids[at], { name }])), ...panels },
        rest,
      );
      writeFileSync(join(folder, "probes.json"), JSON.stringify(layout));
      await app.drop(join(folder, "probes.json"));
      await app.notice("Imported the layout").getByLabel("Dismiss").click();
      const probes = [];
      for (const [at, name] of names.entries()) {
        probes.push(
          new Probe(place === "sandbox" ? await probeFrameOf(app, ids[at]) : app.page, name),
        );
      }
      if (open) {
        await app.answerOpenDialog(open);
        await app.page.keyboard.press("Control+o");
        for (const probe of probes)
          await probe.poll(({ context }) => typeof context.seekPlayback).toBe("function");
      }
      return {
        app,
        type,
        probes,
        probe: probes[0],
        tile: app.page.locator(`[data-panel-id="${ids[0]}"]`),
      };
    });
  },
});

/** Defines the tests twice: for a built-in panel, and for one in the sandbox. */
export function inBothPlaces(define) {
  for (const place of ["built-in", "sandbox"]) {
    test.describe(place, () => {
      test.use({ place });
      define();
    });
  }
}
