import type { ChannelCodecs } from "../codecs/registry";
import type { Catalog } from "../derived/catalog";
import type { TransformHost } from "../derived/derivation";
import { Pipeline } from "../derived/pipeline";
import type { Variables } from "../paths/bind";
import type { Player } from "../playback/player";
import type { RangeReader } from "../playback/range-reader";
import type { MessageBatch } from "../source/batch";
import type { Source, TimeSpan } from "../source/source";

/** What an open source shares among all who read from it. */
export interface DataScope {
  readonly source: Source;
  readonly catalog: Catalog;
  readonly codecs: ChannelCodecs;
  readonly player: Player;
  readonly ranges: RangeReader;
  readonly transforms: TransformHost;
  variables: Variables;
}

/** Every message of these channels, derived ones too; or all those within `span`. */
export async function* readWhole(
  { catalog, transforms, ranges }: DataScope,
  channelIds: ReadonlySet<number>,
  span?: TimeSpan,
): AsyncGenerator<MessageBatch, void> {
  const pipeline = new Pipeline(catalog, transforms, "range");
  try {
    const { sourceIds } = catalog.plan(channelIds);
    for await (const source of span ? ranges.readSpan(sourceIds, span) : ranges.read(sourceIds)) {
      const batch = await pipeline.apply(source, channelIds);
      if (batch.count > 0) yield batch;
    }
  } finally {
    pipeline.keepOnly();
  }
}
