import type { Nanos } from "../../engine/time";

/** The two positions lie in different cache lines, since each has a thread of its own. */
const [WRITTEN, READ] = [0, 16];
const POSITIONS_BYTES = 128;
const ENTRY = { size: 0, channelId: 4, time: 8, sequence: 16, data: 24 };
/** In place of a size: the next entry is at the start. */
const WRAP = 0xffffffff;

export interface Entry {
  readonly channelId: number;
  readonly time: Nanos;
  readonly sequence: number;
  readonly data: Uint8Array;
}

const entryBytes = (size: number) => ENTRY.data + Math.ceil(size / 8) * 8;

/**
 * A queue of messages in shared memory, from one thread to one other. The writer never waits or
 * allocates, and the reader gets its messages even while the writer's event loop is busy.
 */
export class Ring {
  readonly memory: SharedArrayBuffer;
  readonly #positions: Int32Array;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;

  static create(capacity: number): Ring {
    const memory = new SharedArrayBuffer(POSITIONS_BYTES + Math.ceil(capacity / 8) * 8);
    // The first touch of a page is slow, and would otherwise fall within a snapshot.
    new Uint8Array(memory).fill(0);
    return new Ring(memory);
  }

  constructor(memory: SharedArrayBuffer) {
    this.memory = memory;
    this.#positions = new Int32Array(memory, 0, POSITIONS_BYTES / 4);
    this.#bytes = new Uint8Array(memory, POSITIONS_BYTES);
    this.#view = new DataView(memory, POSITIONS_BYTES);
  }

  /** `false` where there is no room. */
  push(channelId: number, time: Nanos, sequence: number, data: Uint8Array): boolean {
    const view = this.#view;
    const size = entryBytes(data.length);
    const read = Atomics.load(this.#positions, READ);
    let at = Atomics.load(this.#positions, WRITTEN);
    // Equal positions mean an empty ring, so an entry stops short of the reader, and of the end.
    if (at + size >= (at < read ? read : view.byteLength)) {
      if (at < read || size >= read) return false;
      view.setUint32(at, WRAP, true);
      at = 0;
    }
    view.setUint32(at + ENTRY.size, data.length, true);
    view.setUint32(at + ENTRY.channelId, channelId, true);
    view.setBigUint64(at + ENTRY.time, time, true);
    view.setUint32(at + ENTRY.sequence, sequence, true);
    this.#bytes.set(data, at + ENTRY.data);
    Atomics.store(this.#positions, WRITTEN, at + size);
    return true;
  }

  /** The oldest entry, whose bytes are valid until `release`. */
  peek(): Entry | undefined {
    const view = this.#view;
    let at = Atomics.load(this.#positions, READ);
    if (at === Atomics.load(this.#positions, WRITTEN)) return undefined;
    if (view.getUint32(at, true) === WRAP) at = 0;
    const start = at + ENTRY.data;
    return {
      channelId: view.getUint32(at + ENTRY.channelId, true),
      time: view.getBigUint64(at + ENTRY.time, true),
      sequence: view.getUint32(at + ENTRY.sequence, true),
      data: this.#bytes.subarray(start, start + view.getUint32(at + ENTRY.size, true)),
    };
  }

  release({ data }: Entry): void {
    const at = data.byteOffset - POSITIONS_BYTES - ENTRY.data;
    Atomics.store(this.#positions, READ, at + entryBytes(data.length));
  }
}
