import type { OpenOptions } from "../formats/format";
import { attempt, messageOf, type ReportProblem } from "../problem";
import {
  batchOf,
  mergeBatches,
  messagesOf,
  selectChannels,
  type MessageBatch,
  type RawMessage,
} from "../source/batch";
import { firstFreeId, type Channel, type Source } from "../source/source";
import { earlier, later, NANOS_PER_SECOND, type Nanos } from "../time";
import { filterSet } from "../util/sets";
import {
  carriesSchemas,
  carriesSnapshots,
  frameSnapshot,
  isUnpackedAmong,
  schemasReader,
  schemaTopicsFor,
  snapshotReader,
  unpackedChannel,
  type Announced,
  type RosSnapshot,
} from "./ros-messages";

const FIRST_LOOK_BACK = NANOS_PER_SECOND / 10n;

/** A channel that is made of the snapshots with one hash. */
interface Unpacked extends Channel {
  messageCount: number;
  readonly first: Nanos;
  last: Nanos;
}

/** A channel of `Snapshot` messages. */
interface Carrier {
  readonly read: (data: Uint8Array) => RosSnapshot;
  readonly byHash: Map<bigint, Unpacked>;
}

type Options = Pick<OpenOptions, "report" | "onProgress">;

/**
 * Adds a channel for each DataTamer channel within the recording's `Snapshot` topics. Only a pass
 * over the snapshots tells which there are; a recording without such topics is given back as it is.
 */
export async function withUnpackedSnapshots(source: Source, options: Options): Promise<Source> {
  const carriers = await findCarriers(source, options);
  const added = [...carriers.values()].flatMap(({ byHash }) => [...byHash.values()]);
  if (added.length === 0) return source;
  const addedIds = new Set(added.map(({ id }) => id));

  const ownIds = (ids: ReadonlySet<number>) => filterSet(ids, (id) => !addedIds.has(id));
  const carrierIds = (ids: ReadonlySet<number>) =>
    [...carriers].flatMap(([id, { byHash }]) =>
      [...byHash.values()].some((each) => ids.has(each.id)) ? id : [],
    );

  const read: Source["read"] = async function* (query) {
    const [own, carrying] = [ownIds(query.channelIds), carrierIds(query.channelIds)];
    for await (const batch of source.read({
      ...query,
      channelIds: new Set([...own, ...carrying]),
    })) {
      if (carrying.length === 0) yield batch;
      else {
        const unpacked = unpack(batch, carriers, query.channelIds);
        const all = mergeBatches([selectChannels(batch, own), unpacked]);
        if (all.count > 0) yield all;
      }
    }
  };

  /** Looks ever further back, since a slow channel shares its topic with quick ones. */
  async function lastOf({ id, first, last }: Unpacked, time: Nanos): Promise<MessageBatch[]> {
    for (let end = earlier(time, last), reach = FIRST_LOOK_BACK; end >= first; reach *= 4n) {
      const start = later(first, end - reach);
      let found: RawMessage | undefined;
      for await (const batch of read({ channelIds: new Set([id]), start, end }))
        found = [...messagesOf(batch)].at(-1);
      if (found) return [batchOf([found])];
      end = start - 1n;
    }
    return [];
  }

  return {
    ...source,
    info: { ...source.info, channels: [...source.info.channels, ...added] },
    read,
    async latest(ids, time) {
      const batches = [await source.latest(ownIds(ids), time)];
      for (const each of added) if (ids.has(each.id)) batches.push(...(await lastOf(each, time)));
      return mergeBatches(batches);
    },
  };
}

function unpack(
  batch: MessageBatch,
  carriers: ReadonlyMap<number, Carrier>,
  wanted: ReadonlySet<number>,
): MessageBatch {
  const messages: RawMessage[] = [];
  for (const message of messagesOf(batch)) {
    const carrier = carriers.get(message.channelId);
    const snapshot = carrier && attempt(() => carrier.read(message.data));
    const channelId = snapshot && carrier.byHash.get(snapshot.hash)?.id;
    if (!snapshot || channelId === undefined || !wanted.has(channelId)) continue;
    const data = frameSnapshot(snapshot);
    messages.push({ ...message, channelId, publishTime: snapshot.time, data });
  }
  return batchOf(messages);
}

async function findCarriers(source: Source, { report, onProgress }: Options) {
  const { channels, span } = source.info;
  const carriers = new Map<number, Carrier>();
  const snapshotChannels = channels.filter((it) => carriesSnapshots(it) && it.messageCount > 0);
  if (!span || snapshotChannels.length === 0) return carriers;
  const schemaChannels = await readSchemas(source, report);
  let nextId = firstFreeId(channels);

  for (const { id, topic, ...typed } of snapshotChannels) {
    // Where the channel cannot be decoded, whoever reads it says why.
    const read = attempt(() => snapshotReader(typed));
    if (!read || isUnpackedAmong(channels, topic)) continue;
    const sources = [...schemaChannels, ...schemaTopicsFor(topic, schemaChannels)];
    const known = new Map(sources.flatMap(({ byHash }) => [...byHash]));
    const byHash = new Map<bigint, Unpacked>();
    const left = { malformed: 0, "without a schema": 0 };
    for await (const batch of source.read({
      channelIds: new Set([id]),
      bulk: true,
      borrows: true,
    })) {
      for (const { logTime, data } of messagesOf(batch)) {
        const hash = attempt(() => read(data))?.hash;
        const announced = hash === undefined ? undefined : known.get(hash);
        if (!announced) {
          left[hash === undefined ? "malformed" : "without a schema"]++;
          continue;
        }
        const unpacked = byHash.get(announced.hash) ?? {
          ...unpackedChannel(topic, announced),
          id: nextId++,
          messageCount: 0,
          first: logTime,
          last: logTime,
        };
        unpacked.messageCount++;
        unpacked.last = logTime;
        byHash.set(announced.hash, unpacked);
      }
      onProgress?.(
        Number(batch.logTimes.at(-1)! - span.start) / Number(span.end - span.start + 1n),
      );
    }
    carriers.set(id, { read, byHash });
    for (const [why, count] of Object.entries(left)) {
      const message = `${topic}: ${count} of its snapshots cannot be unpacked, being ${why}`;
      if (count > 0) report({ severity: "warning", message });
    }
  }
  return carriers;
}

async function readSchemas(source: Source, report: ReportProblem) {
  const found: { topic: string; byHash: Map<bigint, Announced> }[] = [];
  for (const channel of source.info.channels.filter(carriesSchemas)) {
    const byHash = new Map<bigint, Announced>();
    found.push({ topic: channel.topic, byHash });
    let read: ReturnType<typeof schemasReader> | undefined;
    for await (const batch of source.read({ channelIds: new Set([channel.id]) })) {
      for (const { data } of messagesOf(batch)) {
        try {
          for (const each of (read ??= schemasReader(channel))(data)) byHash.set(each.hash, each);
        } catch (error) {
          const message = `${channel.topic} has schemas that cannot be read: ${messageOf(error)}`;
          report({ severity: "warning", message });
        }
      }
    }
  }
  return found;
}
