import { MOST_QUEUED_BYTES } from "../../engine/playback/feed";
import { connect, moving, type Remote } from "../../engine/rpc/rpc";
import type { PanelData } from "../../engine/session/api";
import { movingBatch } from "../../engine/session/moving";
import { useSource, type Engine } from "../state/source";

const MOST_HANDLES = 1000;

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
    sourceAsset: async (uri) => engine && (await call.sourceAsset(uri)),
    closeHandle(handle) {
      handles.delete(handle);
      return call.closeHandle(handle);
    },

    advertise: controlling(call.advertise),
    unadvertise: controlling(call.unadvertise),
    callService: controlling(call.callService),
    setParameter: controlling(call.setParameter),
    async publish(topic, message) {
      // A command that waited for the user's answer would reach the robot late, so it is dropped.
      if (policy.mayControl() === undefined) void policy.requestControl();
      else await controlling(call.publish)(topic, message);
    },
  };

  return {
    data,
    close() {
      connection.close();
      engine?.tell.detachPanel(id);
    },
  };
}
