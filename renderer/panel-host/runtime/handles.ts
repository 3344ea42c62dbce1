import { messageOf } from "../../../engine/problem";
import { ignoreClosed, type Connection } from "../../../engine/rpc/rpc";
import { fromTime } from "../../../engine/time";
import { sleep } from "../../../engine/util/async";
import type {
  MessageEvent,
  MessageWindow,
  Series,
  SeriesQuery,
  SeriesStatus,
  SubscribeMessageRangeArgs,
} from "../../../extensions-sdk/api";
import type { MessageDecoder } from "./message-decoder";
import type { PanelHost } from "./protocol";

/** How often a loading series is worth drawing again. */
const SERIES_PROGRESS_MS = 100;
/** Keeps the engine reading, and the port carrying, while the panel works on a batch. */
const BATCHES_AHEAD = 3;

/** A panel's ranges and series: the things that it opens in the engine and pulls from. */
export class Handles {
  readonly #host: Connection<PanelHost>;
  readonly #decoder: MessageDecoder;
  readonly #seriesIds = new WeakMap<Series, number>();
  #nextId = 0;

  constructor(host: Connection<PanelHost>, decoder: MessageDecoder) {
    this.#host = host;
    this.#decoder = decoder;
  }

  subscribeRange(args: SubscribeMessageRangeArgs): () => void {
    const { topic, convertTo, follow: follows } = args;
    // The callback was first called `onReset`.
    const onIterator = (args as Partial<typeof args>).onNewRangeIterator ?? args.onReset;
    const { call, tell } = this.#host;
    const id = this.#nextId++;
    let current: number | undefined = 0;

    const follow = async () => {
      while (current !== undefined) {
        const revision: number | undefined = await call.nextRangeRevision(id, current);
        if (isCancelled() || revision === undefined) return;
        current = revision;
        const batches = this.#batches(id, revision, () => current === revision);
        void (async () => {
          try {
            await onIterator?.(batches);
          } catch (error) {
            tell.reportProblem(`Reading ${topic} failed: ${messageOf(error)}`);
          }
        })();
      }
    };
    const isCancelled = () => current === undefined;
    tell.openRange(id, { topic, convertTo, follow: follows });
    follow().catch(ignoreClosed);
    return () => {
      current = undefined;
      tell.closeHandle(id);
    };
  }

  async *readWindow({ topic, convertTo, start, end }: MessageWindow) {
    const { tell } = this.#host;
    const id = this.#nextId++;
    tell.openRange(id, { topic, convertTo }, { start: fromTime(start), end: fromTime(end) });
    try {
      // A topic that exists is at its first revision; one that does not has no batches.
      yield* this.#batches(id, 1, () => true);
    } finally {
      tell.closeHandle(id);
    }
  }

  openSeries(query: SeriesQuery, onChange: (status: SeriesStatus) => void): Series {
    const { call, tell } = this.#host;
    const id = this.#nextId++;
    let isOpen = true;
    const follow = async () => {
      for (let status; (status = await call.nextSeriesStatus(id)) && isOpen;) {
        onChange(status);
        await sleep(SERIES_PROGRESS_MS);
      }
    };
    tell.openSeries(id, query);
    follow().catch(ignoreClosed);
    const series: Series = {
      view: (range, width) =>
        unlessClosed(call.viewSeries(id, range, Math.max(1, Math.round(width)))),
      sample: (time, pick) => unlessClosed(call.sampleSeries(id, time, pick)),
      statistics: (range) => unlessClosed(call.seriesStatistics(id, range)),
      spectrum: (range) => unlessClosed(call.seriesSpectrum(id, range)),
      against: (x, range) => unlessClosed(call.seriesAgainst(id, this.#seriesIds.get(x)!, range)),
      csv: (range, label, x) =>
        unlessClosed(call.seriesCsv(id, range, label, x && this.#seriesIds.get(x))),
      close() {
        isOpen = false;
        tell.closeHandle(id);
      },
    };
    this.#seriesIds.set(series, id);
    return series;
  }

  async *#batches(id: number, revision: number, isCurrent: () => boolean) {
    const request = () => {
      const delivery = this.#host.call.nextRangeBatch(id, revision).then((next) => {
        // Each channel is announced once, so it must be learnt even if this batch is never used.
        this.#decoder.learn(next?.channels ?? []);
        return next;
      });
      delivery.catch(() => undefined);
      return delivery;
    };
    const ahead = Array.from({ length: BATCHES_AHEAD }, request);
    try {
      for (let next; (next = await ahead.shift()) && isCurrent();) {
        ahead.push(request());
        const messages: MessageEvent[] = this.#decoder.decode(next.batch);
        if (messages.length > 0) yield messages;
      }
    } catch (error) {
      ignoreClosed(error);
    }
  }
}

/** A stopped panel has no use for an answer, nor for a rejection that it would have to catch. */
function unlessClosed<Value>(answer: Promise<Value>): Promise<Value> {
  return answer.catch((error: unknown) => {
    ignoreClosed(error);
    return new Promise<never>(() => undefined);
  });
}
