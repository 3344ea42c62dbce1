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
import type { HitTopic } from "./hit-topic";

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
  const { sourceIds } = catalog.plan(channelIds);
  const batches =
    (span && ranges.readSpan(sourceIds, span)) ??
    (until && live && hits.follow(sourceIds, until)) ??
    (until && live?.follow({ channelIds: sourceIds }, until)) ??
    ranges.read(sourceIds);
  try {
    for await (const source of batches) {
      const batch = await pipeline.apply(source, channelIds);
      if (batch.count > 0) yield batch;
    }
  } finally {
    pipeline.keepOnly();
  }
}
