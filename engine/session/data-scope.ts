import type { ChannelCodecs } from "../codecs/registry";
import type { Catalog } from "../derived/catalog";
import type { TransformHost } from "../derived/derivation";
import { Pipeline } from "../derived/pipeline";
import type { Variables } from "../paths/bind";
import type { Player } from "../playback/player";
import type { RangeReader } from "../playback/range-reader";
import type { MessageBatch } from "../source/batch";

/** What an open source shares among all who read from it. */
export interface DataScope {
  readonly catalog: Catalog;
  readonly codecs: ChannelCodecs;
  readonly player: Player;
  readonly ranges: RangeReader;
  readonly transforms: TransformHost;
  variables: Variables;
}

/** Every message of these channels, derived ones too. */
export async function* readWhole(
  { catalog, transforms, ranges }: DataScope,
  channelIds: ReadonlySet<number>,
): AsyncGenerator<MessageBatch, void> {
  const pipeline = new Pipeline(catalog, transforms, "range");
  try {
    for await (const source of ranges.read(catalog.plan(channelIds).sourceIds)) {
      const batch = await pipeline.apply(source, channelIds);
      if (batch.count > 0) yield batch;
    }
  } finally {
    pipeline.keepOnly();
  }
}
