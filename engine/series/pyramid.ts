import { Column } from "./column";

const FAN_OUT = 16;
export const NONE = -1;

/** For each run of FAN_OUT entries of the level below, the indexes of its extreme values. */
interface Level {
  readonly least: Column;
  readonly greatest: Column;
}

/** Finds the least and greatest finite value in any range of a column, in logarithmic time. */
export class Pyramid {
  readonly #values: Column;
  readonly #levels: Level[] = [];
  /** The results of the last `find`: indexes into the column, or NONE. */
  least = NONE;
  greatest = NONE;
  #leastValue = Infinity;
  #greatestValue = -Infinity;

  constructor(values: Column) {
    this.#values = values;
  }

  /** Takes in the values that the column has gained. */
  extend(): void {
    for (let depth = 0, below = this.#values.length; below >= FAN_OUT; depth++) {
      const level = (this.#levels[depth] ??= { least: new Column(), greatest: new Column() });
      for (let from = level.least.length * FAN_OUT; from + FAN_OUT <= below; from += FAN_OUT) {
        this.#reset();
        this.#scan(depth - 1, from, from + FAN_OUT);
        level.least.push(this.least);
        level.greatest.push(this.greatest);
      }
      below = level.least.length;
    }
  }

  /** Forgets all from this index on. */
  truncate(length: number): void {
    for (const { least, greatest } of this.#levels) {
      length = Math.floor(length / FAN_OUT);
      least.truncate(length);
      greatest.truncate(length);
    }
  }

  /** Looks at `from` up to but not including `to`, all of which `extend` must have seen. */
  find(from: number, to: number): void {
    this.#reset();
    for (let depth = -1; from < to; depth++) {
      const wholeFrom = Math.ceil(from / FAN_OUT);
      const wholeTo = Math.floor(to / FAN_OUT);
      if (wholeFrom >= wholeTo) {
        this.#scan(depth, from, to);
        return;
      }
      this.#scan(depth, from, wholeFrom * FAN_OUT);
      this.#scan(depth, wholeTo * FAN_OUT, to);
      from = wholeFrom;
      to = wholeTo;
    }
  }

  /** Depth -1 is the column itself. */
  #scan(depth: number, from: number, to: number): void {
    const level = depth < 0 ? undefined : this.#levels[depth];
    for (let entry = from; entry < to; entry++) {
      if (!level) this.#consider(entry);
      else if (level.least.at(entry) !== NONE) {
        this.#consider(level.least.at(entry));
        this.#consider(level.greatest.at(entry));
      }
    }
  }

  #consider(index: number): void {
    const value = this.#values.at(index);
    if (!Number.isFinite(value)) return;
    if (value < this.#leastValue) {
      this.#leastValue = value;
      this.least = index;
    }
    if (value > this.#greatestValue) {
      this.#greatestValue = value;
      this.greatest = index;
    }
  }

  #reset(): void {
    this.least = this.greatest = NONE;
    this.#leastValue = Infinity;
    this.#greatestValue = -Infinity;
  }
}
