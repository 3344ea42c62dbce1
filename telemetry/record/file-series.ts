import { closeSync, rmSync } from "node:fs";

import { transcoderFor } from "../../engine/data-tamer/transcode";
import { describeFileError } from "../../local/file-errors";
import { createFile } from "./file-names";
import { McapFile, type ChunkSettings } from "./mcap-file";
import type { FileOptions, RecordedChannel, Report } from "./protocol";
import type { Entry } from "./ring";

/** A chunk ends at this age, so that a killed process loses less than a second. */
const OLDEST_CHUNK_MS = 500;

interface Written {
  readonly channel: RecordedChannel;
  readonly transcode?: (data: Uint8Array) => Uint8Array;
  carried?: Entry;
}

/** One recording's files, of which one is open at a time. After a failed write none is. */
export class FileSeries {
  readonly #options: FileOptions;
  readonly #settings: ChunkSettings;
  readonly #report: (report: Report) => void;
  readonly #channels: Written[] = [];
  #file: McapFile | undefined;
  #isFirst = true;
  #chunkBegan = 0;
  #lost = 0;

  constructor(options: FileOptions, settings: ChunkSettings, report: (report: Report) => void) {
    this.#options = options;
    this.#settings = settings;
    this.#report = report;
  }

  /** Gives the new file's path. Where it throws, the present file stays open. */
  open(directory: string): string {
    const { path, descriptor } = createFile(directory, this.#options, !this.#file && this.#isFirst);
    let next;
    try {
      next = new McapFile(path, descriptor, this.#settings);
    } catch (cause) {
      closeSync(descriptor);
      rmSync(path, { force: true });
      throw new Error(`Cannot write ${path}: ${describeFileError(cause)}`, { cause });
    }
    // A late joiner is sent on before its first message, and need leave nothing behind.
    if (this.#file) this.close(this.#isFirst);
    this.#file = next;
    for (const { channel, carried } of this.#channels) if (carried) next.add(channel, carried);
    return path;
  }

  /** Channels are numbered in the order in which they are added. */
  addChannel(channel: RecordedChannel): void {
    if (!channel.format) this.#channels.push({ channel });
    else {
      const { encoding, schema, transcode } = transcoderFor(channel.schema, channel.format);
      this.#channels.push({ channel: { ...channel, encoding, schema }, transcode });
    }
  }

  add(entry: Entry): void {
    const written = this.#channels[entry.channelId]!;
    const { channel, transcode } = written;
    if (channel.isCarriedOver) written.carried = { ...entry, data: entry.data.slice() };
    if (!this.#file) this.#lost++;
    this.#write((file) => {
      if (file.waiting === 0) this.#chunkBegan = performance.now();
      file.add(channel, transcode ? { ...entry, data: transcode(entry.data) } : entry);
      if (file.isChunkFull) file.endChunk();
    });
  }

  /** To be called often, also while no messages come. */
  tick(): void {
    if (performance.now() - this.#chunkBegan > OLDEST_CHUNK_MS)
      this.#write((file) => file.endChunk());
    this.#reportLost();
  }

  close(removesEmpty = false): void {
    this.#write((file) => file.endChunk());
    this.#finish(undefined, removesEmpty);
    this.#reportLost();
  }

  #write(act: (file: McapFile) => void): void {
    const file = this.#file;
    try {
      if (file) act(file);
    } catch (error) {
      this.#lost += file!.waiting;
      this.#finish(error, false);
    }
  }

  #finish(failure: unknown, removesEmpty: boolean): void {
    const file = this.#file;
    if (!file) return;
    const { path, written: messages } = file;
    this.#file = undefined;
    this.#isFirst = false;
    try {
      file.close();
    } catch (error) {
      failure ??= error;
    }
    if (failure)
      this.#report({
        kind: "failed",
        reason: `Cannot write ${path}: ${describeFileError(failure)}`,
      });
    if (removesEmpty && messages === 0) rmSync(path, { force: true });
    else this.#report({ kind: "finished", file: { path, messages } });
  }

  #reportLost(): void {
    if (this.#lost > 0) this.#report({ kind: "lost", count: this.#lost });
    this.#lost = 0;
  }
}
