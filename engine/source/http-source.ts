import { messageOf } from "../problem";
import { sleep, Turns } from "../util/async";
import { concatBytes } from "../util/bytes";
import { checkRange, type ByteSource, type ReadOptions } from "./byte-source";

const RETRY_DELAYS_MS = [200, 1000, 3000];
/** A connection that brings nothing for this long counts as lost. */
const SILENCE_MS = 20_000;
const LARGEST_READ_BYTES = 1 << 20;
/** The most of a bulk read that can be in playback's way: a tenth of a second at 20 Mbit/s. */
const BULK_PIECE_BYTES = 256 << 10;
/** On a fast link, pieces grow for as long as each arrives within this time. */
const BULK_PIECE_MS = 100;

/** An answer that asking again would not change. */
class Refusal extends Error {}

export function isUrl(input: string): boolean {
  return /^https?:\/\//i.test(input);
}

/** A file on a server that supports Range requests. Throws, naming the cause, where it does not. */
export async function httpSource(url: string, retryDelays = RETRY_DELAYS_MS): Promise<ByteSource> {
  if (!URL.canParse(url)) throw new Error(`Cannot open ${url}: it is not a valid URL`);
  const { origin, pathname, host } = new URL(url);
  try {
    const file = new HttpFile(url, fileNameOf(pathname) || host, retryDelays);
    await file.open();
    return file;
  } catch (error) {
    // The query is left out, since that of a signed URL is a secret.
    throw new Error(`Cannot open ${origin}${pathname}: ${messageOf(error)}`, { cause: error });
  }
}

class HttpFile implements ByteSource {
  readonly name: string;
  readonly largestRead = LARGEST_READ_BYTES;
  size = 0;
  readonly #url: string;
  readonly #retryDelays: readonly number[];
  readonly #closing = new AbortController();
  readonly #urgentReads = new Set<Promise<unknown>>();
  readonly #bulkReads = new Turns();
  #bulkPieceBytes = BULK_PIECE_BYTES;
  #version: string | null = null;

  constructor(url: string, name: string, retryDelays: readonly number[]) {
    this.#url = url;
    this.name = name;
    this.#retryDelays = retryDelays;
  }

  async open(): Promise<void> {
    const { headers } = await this.#fetch(0, 1);
    // A page sees Content-Range only where the server exposes it; it always sees Content-Length.
    const size =
      /\/(\d+)$/.exec(headers.get("content-range") ?? "")?.[1] ?? (await this.#sizeFromHead());
    if (!size) throw new Error("the server does not say how large the file is");
    this.size = Number(size);
    this.#version = headers.get("etag");
  }

  async read(offset: number, length: number, options: ReadOptions = {}): Promise<Uint8Array> {
    checkRange(this, offset, length);
    if (length === 0) return new Uint8Array();
    if (options.bulk)
      return await this.#bulkReads.take(() => this.#readInPieces(offset, length, options));
    const reading = this.#fetch(offset, length, options.signal);
    this.#urgentReads.add(reading);
    return (await reading.finally(() => this.#urgentReads.delete(reading))).bytes;
  }

  close(): Promise<void> {
    this.#closing.abort();
    return Promise.resolve();
  }

  async #sizeFromHead(): Promise<string | null> {
    const head = await fetch(this.#url, {
      method: "HEAD",
      signal: AbortSignal.timeout(SILENCE_MS),
    });
    return head.ok ? head.headers.get("content-length") : null;
  }

  async #readInPieces(
    offset: number,
    length: number,
    { signal }: ReadOptions,
  ): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      while (this.#urgentReads.size > 0) await Promise.allSettled(this.#urgentReads);
      const began = performance.now();
      const size = Math.min(this.#bulkPieceBytes, length - done);
      bytes.set((await this.#fetch(offset + done, size, signal)).bytes, done);
      done += size;
      const wasQuick = performance.now() - began < BULK_PIECE_MS;
      this.#bulkPieceBytes = wasQuick ? Math.max(BULK_PIECE_BYTES, size * 2) : BULK_PIECE_BYTES;
    }
    return bytes;
  }

  async #fetch(offset: number, length: number, signal?: AbortSignal) {
    const cancelled = AbortSignal.any([this.#closing.signal, ...(signal ? [signal] : [])]);
    for (let attempt = 0; ; attempt++) {
      try {
        return await this.#fetchOnce(offset, length, cancelled);
      } catch (error) {
        if (error instanceof Refusal || cancelled.aborted) throw error;
        const delay = this.#retryDelays[attempt];
        if (delay === undefined) {
          const cause = messageOf((error as Error).cause ?? error);
          throw new Error(`the request failed ${attempt + 1} times: ${cause}`, { cause: error });
        }
        await sleep(delay);
      }
    }
  }

  async #fetchOnce(offset: number, length: number, cancelled: AbortSignal) {
    const request = new AbortController();
    const giveUp = () => request.abort(new Error("the server has stopped answering"));
    let timer = setTimeout(giveUp, SILENCE_MS);
    try {
      const response = await fetch(this.#url, {
        headers: { range: `bytes=${offset}-${offset + length - 1}` },
        // Chromium's cache would make requests for one URL wait for each other.
        cache: "no-store",
        signal: AbortSignal.any([cancelled, request.signal]),
      });
      this.#check(response, offset);
      const parts: Uint8Array[] = [];
      let received = 0;
      for await (const part of response.body ?? []) {
        if ((received += part.length) > length)
          throw new Refusal("the server sent the wrong range");
        parts.push(part);
        clearTimeout(timer);
        timer = setTimeout(giveUp, SILENCE_MS);
      }
      if (received < length) throw new Error("the answer was cut short");
      return { headers: response.headers, bytes: concatBytes(parts) };
    } finally {
      clearTimeout(timer);
      request.abort();
    }
  }

  #check({ status, statusText, headers }: Response, offset: number): void {
    if (status === 200) {
      throw new Refusal(
        "the server does not support Range requests. Download the file and open that",
      );
    }
    if (status === 416 && offset === 0) throw new Refusal("the file is empty");
    if (status !== 206) {
      const mayPass = status >= 500 || status === 408 || status === 429;
      throw new (mayPass ? Error : Refusal)(`the server answered ${status} ${statusText}`.trim());
    }
    if (headers.get("content-range")?.startsWith(`bytes ${offset}-`) === false) {
      throw new Refusal("the server sent the wrong range");
    }
    if (this.#version && (headers.get("etag") ?? this.#version) !== this.#version) {
      throw new Refusal("the file has changed on the server since it was opened");
    }
  }
}

function fileNameOf(pathname: string): string {
  const last = pathname.slice(pathname.lastIndexOf("/") + 1);
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}
