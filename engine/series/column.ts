const PAGE_BITS = 14;
const PAGE_LENGTH = 1 << PAGE_BITS;

/** Full pages that columns may share, by their last number. */
const sharedPages = new Map<number, WeakRef<Float64Array>>();
const unusedPages = new FinalizationRegistry<number>((key) => {
  if (!sharedPages.get(key)?.deref()) sharedPages.delete(key);
});

/** An equal page that is already held, or else this one. */
function share(page: Float64Array): Float64Array {
  const key = page[PAGE_LENGTH - 1]!;
  const known = sharedPages.get(key)?.deref();
  let equal = 0;
  while (known && equal < PAGE_LENGTH && known[equal] === page[equal]) equal++;
  if (known && equal === PAGE_LENGTH) return known;
  sharedPages.set(key, new WeakRef(page));
  unusedPages.register(page, key);
  return page;
}

/** A growing list of numbers. It grows by pages, so that it never holds two copies of itself. */
export class Column {
  readonly #pages: Float64Array[] = [];
  readonly #isShared: boolean;
  #lastPage: Float64Array = new Float64Array(0);
  length = 0;

  /** Shared columns hold equal pages once, as the times of one topic's series are. */
  constructor({ isShared = false } = {}) {
    this.#isShared = isShared;
  }

  push(value: number): void {
    const slot = this.length++ & (PAGE_LENGTH - 1);
    if (slot === 0) this.#turnPage();
    this.#lastPage[slot] = value;
  }

  at(index: number): number {
    return this.#pages[index >>> PAGE_BITS]![index & (PAGE_LENGTH - 1)]!;
  }

  truncate(length: number): void {
    if (length >= this.length) return;
    this.length = length;
    this.#pages.length = Math.ceil(length / PAGE_LENGTH);
    // The page may be another column's too.
    const last = this.#pages.pop()?.slice();
    if (last) this.#pages.push((this.#lastPage = last));
  }

  #turnPage(): void {
    const full = this.#pages.pop();
    const kept = full && this.#isShared ? share(full) : full;
    if (kept) this.#pages.push(kept);
    this.#lastPage = full && kept !== full ? full : new Float64Array(PAGE_LENGTH);
    this.#pages.push(this.#lastPage);
  }
}
