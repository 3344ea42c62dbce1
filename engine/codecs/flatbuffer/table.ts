import { decodeText } from "../../util/bytes";

/** A FlatBuffers table, in a view that holds its buffer and nothing else, so that no read can stray. */
export class Table {
  readonly view: DataView;
  readonly #at: number;
  readonly #vtable: number;

  /** Takes the place of an offset to the table. The root's is 0. */
  constructor(view: DataView, offsetAt: number) {
    this.view = view;
    this.#at = follow(view, offsetAt);
    this.#vtable = this.#at - view.getInt32(this.#at, true);
  }

  /** Where the field with that id lies; nothing where it was left out. */
  find(id: number): number | undefined {
    const entry = 4 + 2 * id;
    if (entry >= this.view.getUint16(this.#vtable, true)) return undefined;
    const offset = this.view.getUint16(this.#vtable + entry, true);
    return offset === 0 ? undefined : this.#at + offset;
  }

  get<Value>(id: number, read: (view: DataView, at: number) => Value): Value | undefined {
    const at = this.find(id);
    return at === undefined ? undefined : read(this.view, at);
  }

  table(id: number): Table | undefined {
    return this.get(id, (view, at) => new Table(view, at));
  }

  tables(id: number): Table[] {
    const { start, count } = this.get(id, (view, at) => vectorAt(view, at, 4)) ?? {
      start: 0,
      count: 0,
    };
    return Array.from({ length: count }, (_, index) => new Table(this.view, start + 4 * index));
  }
}

function follow(view: DataView, at: number): number {
  return at + view.getUint32(at, true);
}

export function vectorAt(view: DataView, offsetAt: number, elementSize: number) {
  const start = follow(view, offsetAt) + 4;
  const count = view.getUint32(start - 4, true);
  if (start + count * Math.max(1, elementSize) > view.byteLength) throw new RangeError("too long");
  return { start, count };
}

export function stringAt(view: DataView, offsetAt: number): string {
  const { start, count } = vectorAt(view, offsetAt, 1);
  return decodeText(view, start, start + count);
}
