export const WIRE = { varint: 0, fixed64: 1, sized: 2, groupStart: 3, groupEnd: 4, fixed32: 5 };

const LONGEST_VARINT = 10;

/** A position in Protobuf's wire format. No read passes `end`. */
export class Wire {
  readonly view: DataView;
  at: number;
  readonly end: number;
  /** The upper 32 bits of the last varint. */
  #high = 0;

  constructor(view: DataView, start: number, end: number) {
    this.view = view;
    this.at = start;
    this.end = end;
  }

  /** Moves past that many bytes, and gives where they start. */
  take(size: number): number {
    if (size > this.end - this.at) throw new Error("the message ends in the middle of a field");
    return (this.at += size) - size;
  }

  /** The lower 32 bits of a varint, unsigned. */
  varint(): number {
    let low = 0;
    this.#high = 0;
    for (let shift = 0; shift < 7 * LONGEST_VARINT; shift += 7) {
      const byte = this.view.getUint8(this.take(1));
      const bits = byte & 0x7f;
      if (shift < 32) low |= bits << shift;
      if (shift >= 28) this.#high |= shift === 28 ? bits >> 4 : bits << (shift - 32);
      if (byte < 0x80) return low >>> 0;
    }
    throw new Error("the message has a number that does not end");
  }

  varint64(): bigint {
    const low = BigInt(this.varint());
    return this.#high === 0 ? low : (BigInt(this.#high >>> 0) << 32n) | low;
  }

  /** Signed, and exact up to 2^53. */
  varintAsDouble(): number {
    return this.varint() + this.#high * 2 ** 32;
  }

  /** Moves past a value that starts with its size, and gives a position within it. */
  sized(): Wire {
    const start = this.take(this.varint());
    return new Wire(this.view, start, this.at);
  }

  copy(): Wire {
    return new Wire(this.view, this.at, this.end);
  }

  skip(wireType: number): void {
    let openGroups = 0;
    for (let type = wireType; ; type = this.varint() & 7) {
      if (type === WIRE.varint) this.varint();
      else if (type === WIRE.fixed64) this.take(8);
      else if (type === WIRE.sized) this.take(this.varint());
      else if (type === WIRE.fixed32) this.take(4);
      else if (type === WIRE.groupStart) openGroups++;
      else if (type === WIRE.groupEnd && openGroups > 0) openGroups--;
      else throw new Error(`the message has a field of the unknown wire type ${type}`);
      if (openGroups === 0) return;
    }
  }
}
