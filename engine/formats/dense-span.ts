import { spanOf, type Block } from "../source/block";
import type { TimeSpan } from "../source/source";
import { compareNanos, later, NANOS_PER_SECOND, type Nanos } from "../time";
import type { FileIndex } from "./format";

const MINUTE = 60n * NANOS_PER_SECOND;
const YEAR = 365n * 24n * 60n * MINUTE;
/** Opening reads no more blocks than this to find strays, whatever the size of the recording. */
const MOST_BLOCKS_READ = 8;
const MOST_CUTS = 8;
const LARGEST_STRAY_SHARE = 0.01;
/** Of stamps that no clock can have meant: 0, or off by years. */
const LARGEST_UNSET_SHARE = 0.25;

interface Group extends TimeSpan {
  readonly count: number;
}

/** The span without a few messages that lie far from all others; nothing where there are none. */
export async function findDenseSpan(index: FileIndex): Promise<TimeSpan | undefined> {
  const { blocks, began, channels } = index;
  const span = spanOf(blocks);
  if (!span) return undefined;
  const total = channels.reduce((sum, { messageCount }) => sum + messageCount, 0);
  const dense = mayHaveStrays(blocks, span) ? await trim(blocks, span, total) : undefined;
  const { start, end } = dense ?? span;
  const beganLate = began !== undefined && began < end && (began - start) * 10n > end - start;
  return beganLate ? { start: began, end } : dense;
}

/** Strays leave most of the span empty, between blocks or within one. */
function mayHaveStrays(blocks: readonly Block[], span: TimeSpan): boolean {
  if (span.start !== 0n && length(span) < MINUTE) return false;
  const stretches = [widestGap(sortedByStart(blocks)).gap, ...blocks.map(length)];
  return stretches.some((each) => each * 3n > length(span));
}

async function trim(
  blocks: readonly Block[],
  span: TimeSpan,
  total: number,
): Promise<TimeSpan | undefined> {
  const long = blocks.filter((block) => length(block) * 3n > length(span));
  const sorted = sortedByStart(blocks);
  const suspects = new Set([sorted[0]!, sorted.at(-1)!, ...long].slice(0, MOST_BLOCKS_READ));

  const groups: Group[] = [];
  for (const block of suspects) {
    for (const time of await timesIn(block)) groups.push({ start: time, end: time, count: 1 });
  }
  const unread = blocks.filter((block) => !suspects.has(block));
  const rest = Math.max(0, total - groups.length);
  const isLong = new Set(long);
  // A block that is nothing but one instant is taken to hold few messages.
  const spread = unread.filter((block) => length(block) > 0n).length;
  for (const block of unread) {
    const count = length(block) > 0n || spread === 0 ? rest / (spread || unread.length) : 1;
    groups.push({ start: isLong.has(block) ? block.end : block.start, end: block.end, count });
  }

  let dense: Group[] | undefined;
  for (let round = 0; round < MOST_CUTS; round++) {
    const kept = withoutStrays(dense ?? sortedByStart(groups), total);
    if (!kept) break;
    dense = kept;
  }
  return dense && spanOf(dense);
}

/** Cuts at the widest gap, if what lies beyond it is small and far enough. */
function withoutStrays(groups: readonly Group[], total: number): Group[] | undefined {
  const { cut, gap } = widestGap(groups);
  if (cut === 0) return undefined;
  const count = (some: readonly Group[]) => some.reduce((sum, each) => sum + each.count, 0);
  const [before, after] = [groups.slice(0, cut), groups.slice(cut)];
  const [strays, kept] = count(before) <= count(after) ? [before, after] : [after, before];
  const share = count(strays) / total;
  const keptLength = length(spanOf(kept)!);
  const isZero = strays.every(({ end }) => end === 0n) && gap > later(keptLength, NANOS_PER_SECOND);
  const isUnset = isZero || gap > YEAR;
  const isFar = gap > later(10n * keptLength, MINUTE);
  return (isUnset && share <= LARGEST_UNSET_SHARE) || (isFar && share <= LARGEST_STRAY_SHARE)
    ? kept
    : undefined;
}

/** `cut` is the index of what follows the gap. */
function widestGap(groups: readonly TimeSpan[]): { cut: number; gap: Nanos } {
  let [cut, gap, reached] = [0, 0n, groups[0]?.end ?? 0n];
  groups.forEach(({ start, end }, index) => {
    if (start - reached > gap) [cut, gap] = [index, start - reached];
    reached = later(reached, end);
  });
  return { cut, gap };
}

function sortedByStart<Span extends TimeSpan>(spans: readonly Span[]): Span[] {
  return spans.toSorted((a, b) => compareNanos(a.start, b.start));
}

async function timesIn(block: Block): Promise<Iterable<Nanos>> {
  try {
    return (await block.unpack(await block.file.read(block.offset, block.length))).logTimes;
  } catch {
    // Reading the messages will report it.
    return [block.start, block.end];
  }
}

function length({ start, end }: TimeSpan): Nanos {
  return end - start;
}
