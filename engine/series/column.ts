const PAGE_BITS = 14;
const PAGE_LENGTH = 1 << PAGE_BITS;

/** A growing list of numbers. It grows by pages, so that it never holds two copies of itself. */
export class Column {
  readonly #pages: Float64Array[] = [];
  #lastPage = new Float64Array(0);
  length = 0;

  push(value: number): void {
    const slot = this.length++ & (PAGE_LENGTH - 1);
    if (slot === 0) this.#pages.push((this.#lastPage = new Float64Array(PAGE_LENGTH)));
    this.#lastPage[slot] = value;
  }

  at(index: number): number {
    return this.#pages[index >>> PAGE_BITS]![index & (PAGE_LENGTH - 1)]!;
  }
}
