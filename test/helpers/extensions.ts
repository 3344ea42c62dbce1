import { writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

import { expect } from "@playwright/test";
import { strToU8, zipSync } from "fflate";

import { ExtensionStore } from "../../local/extensions/store";

/** An extension's files. `activate` is a function that is turned into text, so it closes over nothing. */
export function extensionFiles(name, activate, { files, manifest } = {}) {
  return {
    "package.json": JSON.stringify({
      name,
      publisher: "test",
      version: "1.0.0",
      main: "./dist/extension.js",
      ...manifest,
    }),
    "dist/extension.js":
      typeof activate === "string" ? activate : `module.exports = { activate: ${activate} };`,
    ...files,
  };
}

const toBytes = (content) => (typeof content === "string" ? strToU8(content) : content);

export function writeFoxe(path, files) {
  writeFileSync(
    path,
    zipSync(Object.fromEntries(Object.entries(files).map(([name, it]) => [name, toBytes(it)]))),
  );
  return path;
}

export async function install(home, files) {
  await new ExtensionStore(home).installContents(
    new Map(Object.entries(files).map(([name, it]) => [name, toBytes(it)])),
  );
}

/**
 * A panel that lets the test use its context: `probe.context`, with every render in `probe.renders`.
 * It works in an extension's frame, and in the window in place of a built-in panel.
 */
export function initProbe(context) {
  const probe = { context, renders: [], holds: false, done: undefined };
  globalThis.probes = [...(globalThis.probes ?? []), probe];
  globalThis.probe = probe;
  context.panelElement.textContent = "Probe is running";
  context.onRender = (state, done) => {
    probe.renders.push((probe.state = state));
    if (probe.holds) probe.done = done;
    else done();
  };
  return () => {
    probe.wasCleanedUp = true;
  };
}

/** An extension named `name` whose panel `<name>.Probe` is the probe. */
export function probeExtension(name, options) {
  const activate = `(context) => { globalThis.extensionContext = context; context.registerPanel({ name: "Probe", initPanel: ${initProbe} }); }`;
  return extensionFiles(name, `exports.activate = ${activate};`, options);
}

/** The frame of an extension's panel, once `condition` holds in it. */
export async function frameOf(app, panelId, condition = "location.host") {
  let frame;
  await expect(async () => {
    const element = await app.page
      .locator(`[data-panel-id="${panelId}"] iframe`)
      .elementHandle({ timeout: 1000 });
    frame = await element.contentFrame();
    // A frame that is just moving to its own process may never answer.
    expect(await Promise.race([frame.evaluate(`Boolean(${condition})`), setTimeout(2000)])).toBe(
      true,
    );
  }).toPass({ intervals: [50], timeout: 30_000 });
  return frame;
}

export const probeFrameOf = (app, panelId) =>
  frameOf(app, panelId, "globalThis.probe && !probe.wasCleanedUp");
