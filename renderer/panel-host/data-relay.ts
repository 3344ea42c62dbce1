import { MOST_QUEUED_BYTES } from "../../engine/playback/feed";
import { connect, ignoreClosed, moving, type Remote } from "../../engine/rpc/rpc";
import type { PanelData } from "../../engine/session/api";
import { movingBatch } from "../../engine/session/moving-batch";
import { sleep } from "../../engine/util/async";
import { useSource, type Engine } from "../state/source";

const MOST_HANDLES = 1000;
const LAST_WORDS_MS = 2000;

export interface DataRelay {
  readonly data: Remote<PanelData>;
  close(): void;
}

export interface RelayPolicy {
  /** Whether the panel may act on the robot: `undefined` until the user has decided. */
  mayControl(): boolean | undefined;
  /** Asks the user where need be. */
  requestControl(): Promise<boolean>;
  report(message: string): void;
}

let nextId = 0;

/** Passes a panel's calls on to the engine, as far as the policy allows. */
export function relayData(engine: Engine | undefined, policy: RelayPolicy): DataRelay {
  const id = nextId++;
  const { port1, port2 } = new MessageChannel();
  // Without a source nobody answers, and the panel waits until it is started again with one.
  engine?.tell.attachPanel(id, moving(port2, port2));
  const connection = connect<PanelData>(port1, {});
  const { call } = connection;
  const handles = new Set<number>();
  /** Those that have not been allowed yet. They are made up for if the user changes their mind. */
  const heldBack = new Map<string, Parameters<PanelData["advertise"]>>();

  function claim(handle: number): void {
    if (handles.size >= MOST_HANDLES) {
      throw new Error(`A panel can have at most ${MOST_HANDLES} ranges and series open`);
    }
    handles.add(handle);
  }

  /** Calls wait for the user's answer in the order in which they were made. */
  function controlling<Args extends unknown[], Result>(act: (...args: Args) => Promise<Result>) {
    return async (...args: Args) => {
      if (!useSource.getState().summary?.isLive)
        throw new Error("It cannot control a robot: none is connected");
      if (policy.mayControl() ?? (await policy.requestControl())) return await act(...args);
      throw new Error("It is not allowed to control the robot");
    };
  }

  async function announce(topic: string): Promise<void> {
    const args = heldBack.get(topic);
    heldBack.delete(topic);
    if (args) await call.advertise(...args);
  }

  const data: Remote<PanelData> = {
    subscribe: call.subscribe,
    async nextFrame() {
      const frame = await call.nextFrame();
      if (frame.dropped > 0) {
        policy.report(`It fell over ${MOST_QUEUED_BYTES >> 20} MiB behind, and missed messages`);
      }
      return movingBatch(frame);
    },
    openRange(handle, request, span) {
      claim(handle);
      return call.openRange(handle, request, span);
    },
    nextRangeRevision: call.nextRangeRevision,
    async nextRangeBatch(handle, revision) {
      const delivery = await call.nextRangeBatch(handle, revision);
      return delivery && movingBatch(delivery);
    },
    openSeries(handle, query) {
      claim(handle);
      return call.openSeries(handle, query);
    },
    nextSeriesStatus: call.nextSeriesStatus,
    viewSeries: call.viewSeries,
    sampleSeries: call.sampleSeries,
    seriesStatistics: call.seriesStatistics,
    seriesSpectrum: call.seriesSpectrum,
    seriesAgainst: call.seriesAgainst,
    seriesCsv: call.seriesCsv,
    sourceAsset: async (uri) => engine && (await call.sourceAsset(uri)),
    describeType: call.describeType,
    closeHandle(handle) {
      handles.delete(handle);
      return call.closeHandle(handle);
    },

    advertise(...args) {
      heldBack.set(args[0], args);
      return controlling(announce)(args[0]);
    },
    // Taking back needs no permission.
    async unadvertise(topic) {
      heldBack.delete(topic);
      await call.unadvertise(topic);
    },
    callService: controlling(call.callService),
    setParameter: controlling(call.setParameter),
    async publish(topic, message) {
      // A command that waited for the user's answer would reach the robot late, so it is dropped.
      if (policy.mayControl() === undefined) void policy.requestControl();
      else await controlling(() => Promise.all([announce(topic), call.publish(topic, message)]))();
    },
  };

  return {
    data,
    close() {
      // Last words, such as a command to stop, are on another port than this, and must arrive first.
      const detach = () => {
        connection.close();
        engine?.tell.detachPanel(id);
      };
      if (engine)
        void Promise.race([call.subscribe([]).catch(ignoreClosed), sleep(LAST_WORDS_MS)]).then(
          detach,
        );
      else detach();
    },
  };
}
