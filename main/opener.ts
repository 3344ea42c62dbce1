import { readFile, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute } from "node:path";

import type { BrowserWindow, OpenDialogOptions } from "electron";

import { isLiveAddress, needsSocketProcess, parseLiveAddress } from "../engine/live/address";
import { messageOf } from "../engine/problem";
import { ignoreClosed } from "../engine/rpc/rpc";
import { isUrl } from "../engine/source/http-source";
import { describeFileError } from "../local/file-errors";
import { earlierPartsToOffer, resolveInputs } from "../local/inputs";
import type { Choice, Inputs, OpenManner } from "../preload/bridge";
import type { ExtensionManager } from "./extensions/manager";
import { askToOpen } from "./file-dialogs";
import { handOverFiles } from "./hand-over-files";
import type { NetworkGate } from "./network/gate";
import type { Recent } from "./recent";
import { startSocketProcess } from "./sockets";
import type { WindowLink } from "./window-link";

const LARGEST_LAYOUT_BYTES = 32 << 20;
const ANY_FILE = { name: "All files", extensions: ["*"] };
const RECORDING_SUFFIXES = "mcap bag active db3 zstd yaml ulg csv log txt".split(" ");

const RECORDINGS: OpenDialogOptions = {
  properties: ["openFile", "multiSelections"],
  filters: [{ name: "Recordings", extensions: RECORDING_SUFFIXES }, ANY_FILE],
};

const DIALOGS: Record<Choice, OpenDialogOptions> = {
  recording: { ...RECORDINGS, title: "Open recording" },
  comparison: { ...RECORDINGS, title: "Compare with recording" },
  "comparison folder": { title: "Compare with ROS 2 bag folder", properties: ["openDirectory"] },
  folder: { title: "Open ROS 2 bag folder", properties: ["openDirectory"] },
  extension: {
    title: "Install extension",
    properties: ["openFile", "multiSelections"],
    filters: [{ name: "Extensions", extensions: ["foxe"] }, ANY_FILE],
  },
  layout: {
    title: "Import layout",
    properties: ["openFile", "multiSelections"],
    filters: [{ name: "Layouts", extensions: ["json"] }, ANY_FILE],
  },
};

export interface OpenerParts {
  readonly window: BrowserWindow;
  readonly link: WindowLink;
  readonly extensions: ExtensionManager;
  readonly network: NetworkGate;
  readonly recent: Recent;
}

/** Takes what the user drops, picks or names to where it belongs. Failures become notices. */
export class Opener {
  /** Nothing may be saved over these. */
  readonly openedFiles = new Set<string>();
  readonly #parts: OpenerParts;
  /** The page has one file input, so files are handed over in turn. */
  #handOver: Promise<unknown> = Promise.resolve();

  constructor(parts: OpenerParts) {
    this.#parts = parts;
  }

  async choose(what: Choice): Promise<void> {
    const { window, recent } = this.#parts;
    const latest = recent.list().flat().find(isAbsolute);
    const defaultPath = latest && dirname(latest);
    await this.open(await askToOpen(window, { ...DIALOGS[what], defaultPath }), what);
  }

  async open(inputs: Inputs, kind?: Choice): Promise<void> {
    const recordings: string[] = [];
    for (const input of inputs) {
      const what = kind ?? kindOf(input);
      if (isLiveAddress(input)) await this.#reporting(this.#connect(input));
      else if (what === "extension") await this.#reporting(this.#install(input));
      else if (what === "layout") await this.#reporting(this.#importLayout(input));
      else recordings.push(input);
    }
    const manner = kind?.startsWith("comparison") ? { comparisonOffset: 0n } : {};
    if (recordings.length > 0) await this.openRecording(recordings, manner);
  }

  async openRecording(inputs: Inputs, manner: OpenManner): Promise<void> {
    await this.#reporting(this.#openRecording(inputs, manner));
  }

  async #connect(address: string): Promise<void> {
    const { window, link, network, recent } = this.#parts;
    const { call } = await link.window();
    if (needsSocketProcess(address)) startSocketProcess(window.webContents, address);
    else await network.openForApp(parseLiveAddress(address).url);
    if (await call.connectTo(address)) recent.add([address]);
  }

  async #install(path: string): Promise<void> {
    this.#parts.link.tell("notify", "info", await this.#parts.extensions.install(path));
  }

  async #importLayout(path: string): Promise<void> {
    let bytes;
    try {
      if ((await stat(path)).size > LARGEST_LAYOUT_BYTES) {
        throw new Error(`it is larger than ${LARGEST_LAYOUT_BYTES >> 20} MiB`);
      }
      bytes = await readFile(path);
    } catch (error) {
      throw new Error(`Cannot import ${path}: ${describeFileError(error)}`, { cause: error });
    }
    // Windows tools save JSON as UTF-16 too. The decoder drops the byte-order mark.
    const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    const { call } = await this.#parts.link.window();
    await call.importLayout(basename(path), new TextDecoder(encoding).decode(bytes));
  }

  async #openRecording(
    inputs: Inputs,
    manner: OpenManner = {},
    latchedFrom: readonly string[] = [],
  ): Promise<void> {
    const { window, link, network, recent } = this.#parts;
    const resolved = await resolveInputs(inputs);
    const urls = resolved.filter(isUrl);
    const paths = [...resolved.filter((input) => !isUrl(input)), ...latchedFrom];
    for (const path of paths) this.openedFiles.add(path);
    for (const url of urls) await network.openForApp(url);

    const handedOver = this.#handOver.then(async () => {
      const { call, tell } = await link.window();
      if (paths.length > 0) {
        await call.holdFrames();
        await handOverFiles(window.webContents, paths).finally(tell.releaseFrames);
      }
      const latchedCount = latchedFrom.length;
      return { opened: call.openRecording({ ...manner, inputs, paths, urls, latchedCount }) };
    });
    this.#handOver = handedOver.catch(() => undefined);
    if (!(await (await handedOver).opened)) return;
    recent.add(inputs);
    if (latchedFrom.length === 0 && manner.comparisonOffset === undefined)
      void this.#reporting(this.#offerEarlierParts(inputs, paths));
  }

  async #offerEarlierParts(inputs: Inputs, paths: readonly string[]): Promise<void> {
    const earlier = await earlierPartsToOffer(paths);
    if (earlier.length === 0) return;
    const wanted = await (await this.#parts.link.window()).call.offerEarlierParts();
    if (wanted === "latched") await this.#openRecording(inputs, {}, earlier);
    if (wanted === "all") await this.#openRecording([dirname(earlier[0]!)]);
  }

  async #reporting(work: Promise<void>): Promise<void> {
    await work
      .catch(ignoreClosed)
      .catch((error: unknown) => this.#parts.link.tell("notify", "error", messageOf(error)));
  }
}

function kindOf(input: string): Choice {
  if (isUrl(input)) return "recording";
  return /\.foxe$/i.test(input) ? "extension" : /\.json$/i.test(input) ? "layout" : "recording";
}
