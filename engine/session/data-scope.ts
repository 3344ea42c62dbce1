import type { ChannelCodecs } from "../codecs/registry";
import type { Catalog } from "../derived/catalog";
import type { TransformHost } from "../derived/derivation";
import { Pipeline } from "../derived/pipeline";
import type { LiveSource } from "../live/live-source";
import type { Variables } from "../paths/bind";
import type { Player } from "../playback/player";
import type { RangeReader } from "../playback/range-reader";
import type { PlaybackState } from "../playback/state";
import type { MessageBatch } from "../source/batch";
import type { Source, TimeSpan } from "../source/source";
import { release, retain } from "../util/buffer-pool";
import type { HitTopic } from "./hit-topic";

const BATCHES_AHEAD = 2;

/** What an open source shares among all who read from it. */
export interface DataScope {
  readonly source: Source;
  readonly catalog: Catalog;
  readonly codecs: ChannelCodecs;
  readonly player: Player;
  readonly ranges: RangeReader;
  readonly transforms: TransformHost;
  /** The source, where it is live. */
  readonly live?: LiveSource;
  readonly hits: HitTopic;
  variables: Variables;
  /** As the window shows it. */
  playback(): PlaybackState;
}

export interface ReadLimits {
  readonly span?: TimeSpan;
  /** Goes on with what a live source receives, until this. */
  readonly until?: AbortSignal;
}

/**
 * Every message of these channels, derived ones too; or all those within `span`. A batch is valid
 * until the next one is asked for.
 */
export async function* readWhole(
  { catalog, transforms, ranges, live, hits }: DataScope,
  channelIds: ReadonlySet<number>,
  { span, until }: ReadLimits = {},
): AsyncGenerator<MessageBatch, void> {
  const pipeline = new Pipeline(catalog, transforms, "range");
  const { sourceIds, stages } = catalog.plan(channelIds);
  // A transform works on one batch while the next is on its way. In a chain, one could overtake.
  const lookAhead = !live && stages.length === 1 ? BATCHES_AHEAD : 0;
  const batches =
    (span && ranges.readSpan(sourceIds, span)) ??
    (until && live && hits.follow(sourceIds, until)) ??
    (until && live?.follow({ channelIds: sourceIds }, until)) ??
    ranges.read(sourceIds);
  const underWay: { source: MessageBatch; output: Promise<MessageBatch> }[] = [];
  async function* finish(leaving: number) {
    for (const { source, output } of underWay.splice(0, underWay.length - leaving)) {
      const batch = await output;
      if (batch.count > 0) yield batch;
      release(source.bytes);
    }
  }
  try {
    for await (const source of batches) {
      retain(source.bytes);
      underWay.push({ source, output: pipeline.apply(source, channelIds) });
      yield* finish(lookAhead);
    }
    yield* finish(0);
  } finally {
    pipeline.keepOnly();
  }
}
