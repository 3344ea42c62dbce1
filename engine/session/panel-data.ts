import { createCodec } from "../codecs/registry";
import { Pipeline } from "../derived/pipeline";
import { NO_ROBOT } from "../live/robot";
import { Feed } from "../playback/feed";
import { originOf } from "../playback/state";
import { connect, type Port } from "../rpc/rpc";
import { csvOf, curveOf, statisticsOf } from "../series/analysis";
import { Samples } from "../series/samples";
import { spectrumOf } from "../series/spectrum";
import type { MessageBatch } from "../source/batch";
import type { Delivery, PanelData } from "./api";
import type { DataScope } from "./data-scope";
import { movingBatch } from "./moving-batch";
import { OpenRange } from "./open-range";
import { OpenSeries } from "./open-series";
import { sourceAsset } from "./source-asset";

export interface AttachedPanel {
  /** After the catalog, the variables or the timeline have changed. */
  refresh(): void;
  close(): void;
}

/** Serves `PanelData` on a port. */
export function attachPanel(scope: DataScope, port: Port): AttachedPanel {
  const { catalog, player, live } = scope;
  const control = live?.controls.forHolder();
  const feed = new Feed(catalog, new Pipeline(catalog, scope.transforms, "playback"));
  const handles = new Map<number, OpenRange | OpenSeries>();
  const announced = new Set<number>();
  player.add(feed);

  function feedChanged(): void {
    live?.demand(feed, catalog.plan(new Set(feed.wantedIds())).sourceIds);
    player.wake();
  }

  function deliver(batch: MessageBatch): Delivery {
    const unknown = [...new Set(batch.channelIds)].filter((id) => !announced.has(id));
    // A conversion carries its original, whose channel the panel needs as well.
    const originals = unknown.flatMap((id) => catalog.originalOf(id) ?? []);
    const ids = [...new Set([...originals, ...unknown])];
    for (const id of ids) announced.add(id);
    return { batch, channels: ids.flatMap((id) => catalog.channel(id) ?? []) };
  }

  function open(id: number, handle: OpenRange | OpenSeries): void {
    handles.get(id)?.close();
    handles.set(id, handle);
  }

  function handleOf<Kind>(kind: new (...args: never[]) => Kind, id: number): Kind | undefined {
    const handle = handles.get(id);
    return handle instanceof kind ? handle : undefined;
  }

  const samplesOf = (id: number) => handleOf(OpenSeries, id)?.samples ?? new Samples();

  const data: PanelData = {
    ...(control?.robot ?? NO_ROBOT),
    subscribe(subscriptions) {
      feed.subscribe(subscriptions);
      feedChanged();
    },
    async nextFrame() {
      const frame = await feed.next();
      live?.countDropped(frame.dropped);
      return movingBatch({ ...frame, ...deliver(frame.batch) });
    },

    openRange: (id, request, span) => open(id, new OpenRange(scope, request, span)),
    nextRangeRevision: async (id, seen) => await handleOf(OpenRange, id)?.revisionAfter(seen),
    async nextRangeBatch(id, revision) {
      const batch = await handleOf(OpenRange, id)?.next(revision);
      return batch && movingBatch(deliver(batch));
    },

    openSeries: (id, query) => open(id, new OpenSeries(scope, query)),
    nextSeriesStatus: async (id) => await handleOf(OpenSeries, id)?.nextStatus(),
    viewSeries(id, range, width) {
      const points = samplesOf(id).view(range, width);
      const labels = handleOf(OpenSeries, id)?.states?.labels;
      return labels
        ? { ...points, labels: Array.from(points.values, (at) => labels[at] ?? "") }
        : points;
    },
    sampleSeries: (id, time, pick) => samplesOf(id).sample(time, pick),
    seriesStatistics: (id, range) => statisticsOf(samplesOf(id), range),
    seriesSpectrum: (id, range) => spectrumOf(samplesOf(id), range),
    seriesAgainst: (id, xId, range) => curveOf(samplesOf(id), samplesOf(xId), range),
    seriesCsv(id, range, label, xId) {
      const x = xId === undefined ? undefined : samplesOf(xId);
      return csvOf(samplesOf(id), range, { label, origin: originOf(scope.playback()), x });
    },

    sourceAsset: (uri) => sourceAsset(scope.source, uri),
    async describeType(schemaName) {
      const definition = await live?.define(schemaName);
      const type = definition && createCodec(definition.encoding, definition.schema).type;
      return type?.kind === "unknown" ? undefined : type;
    },

    closeHandle(id) {
      handles.get(id)?.close();
      handles.delete(id);
    },
  };

  const connection = connect(port, data);
  return {
    refresh() {
      feed.refresh();
      feedChanged();
      for (const handle of handles.values()) handle.refresh();
    },
    close() {
      connection.close();
      control?.release();
      live?.demand(feed, undefined);
      player.remove(feed);
      feed.restart();
      for (const handle of handles.values()) handle.close();
    },
  };
}
