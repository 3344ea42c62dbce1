import type { Asset } from "../../extensions-sdk/api";
import type { Problem } from "../problem";
import { messagesOf, type MessageBatch, type RawMessage } from "../source/batch";
import type { MessageQuery, Source, SourceInfo } from "../source/source";
import type { Nanos } from "../time";
import { nextTask, Notifier } from "../util/async";
import { LruCache } from "../util/lru-cache";
import { DEFAULT_LIMITS, LiveBuffer, type BufferLimits } from "./buffer";
import { LiveChannels, SMALLEST_JUMP, type Stream } from "./channels";
import { Controls } from "./control";
import { findDefinition, type Definition } from "./definitions";
import { Demands, type Demand } from "./demands";
import type {
  LinkListener,
  OpenLink,
  PlaybackRequest,
  ServerDescription,
  ServerPlayback,
} from "./link";
import { Reconnecting } from "./reconnecting";
import { NO_CAPABILITIES } from "./robot";
import type { LiveState } from "./state";
import { TrafficMeter } from "./traffic";

/** Messages are gathered for this long into one block, and so into one frame of every panel. */
const SEAL_MS = 25;
/** In a flood, fewer frames leave the processor to the socket. */
const FLOOD = { messagesPerSecond: 5000, sealMs: 35 };
const REPORT_MS = 1000;
/** How long a server has, after its greeting, to name its first channels. */
const FIRST_CHANNELS_MS = 500;
/** A reader of the whole buffer lets the socket be drained this often. */
const LONGEST_SLICE_MS = 8;
const MOST_PROBLEMS = 50;
const ASSET_CACHE_BYTES = 128 << 20;

export interface LiveObserver {
  /** The channels, or what the server can do, have changed. */
  described?(): void;
  /** Time has moved on. The batch holds the new messages, if any. */
  grew?(batch: MessageBatch): void;
  /** A new run has begun, and the buffer has been emptied. */
  restarted?(): void;
  changed?(change: Partial<LiveState>): void;
  playbackChanged?(): void;
}

/** A robot as a `Source`: its last minutes can be read like a recording, across reconnections. */
export class LiveSource implements Source {
  readonly controls: Controls;
  readonly #name: string;
  readonly #limits: BufferLimits;
  readonly #connection: Reconnecting;
  readonly #channels = new LiveChannels();
  readonly #meter = new TrafficMeter();
  readonly #observers = new Set<LiveObserver>();
  readonly #demands = new Demands(() => this.#subscribe());
  readonly #problems = new Map<string, Problem>();
  readonly #changed = new Notifier();
  readonly #reporting = setInterval(() => this.#report(), REPORT_MS);
  #assets = newAssetCache();
  #buffer: LiveBuffer;
  #streams: readonly Stream[] = [];
  /** Latched messages of the last run, which wait for the first time of this one. */
  #inherited: RawMessage[] = [];
  #serverTime: Nanos | undefined;
  #sealing: ReturnType<typeof setTimeout> | undefined;
  #isSettled = false;
  #isClosed = false;
  state: LiveState = { connection: "connecting", problems: [] };
  server: ServerDescription = { capabilities: NO_CAPABILITIES, encodings: [] };
  serverPlayback: ServerPlayback | undefined;
  /** The start of this run. Unlike the start of the buffer, it does not move. */
  origin: Nanos | undefined;
  /** Counts the times that the buffer has been emptied. */
  run = 0;

  constructor(name: string, open: OpenLink, limits = DEFAULT_LIMITS) {
    this.#name = name;
    this.#limits = limits;
    this.#buffer = new LiveBuffer(limits);
    this.#connection = new Reconnecting(open, this.#listener());
    this.controls = new Controls({
      link: () => this.#connection.link,
      define: (schemaName, datatypes) => this.define(schemaName, datatypes),
      countDropped: (count) => this.countDropped(count),
    });
  }

  get info(): SourceInfo {
    const channels = this.#streams.map(({ channel, count }) => ({
      ...channel,
      messageCount: count,
    }));
    return { name: this.#name, profile: this.server.profile, channels, span: this.span };
  }

  get span() {
    return this.#buffer.span;
  }

  /** Resolves once the first attempt has given channels or failed. Attempts go on either way. */
  async whenSettled(): Promise<void> {
    await this.#changed.until(() => this.#isSettled);
  }

  /** Gives the function that ends it. */
  observe(observer: LiveObserver): () => void {
    this.#observers.add(observer);
    return () => this.#observers.delete(observer);
  }

  /** Says which channels someone is using. Only those that anyone uses are subscribed to. */
  demand(user: object, channelIds: Demand | undefined): void {
    this.#demands.set(user, channelIds);
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- the buffer is in memory
  async *read(query: MessageQuery): AsyncGenerator<MessageBatch, void> {
    yield* this.#buffer.read(query);
  }

  /** Reads the buffer and then what arrives, to the end of this run. Subscribes until the signal. */
  async *follow(query: Omit<MessageQuery, "end">, signal: AbortSignal) {
    const buffer = this.#buffer;
    const isOver = () => signal.aborted || this.#isClosed || buffer !== this.#buffer;
    if (isOver()) return;
    const user = {};
    this.demand(user, query.channelIds);
    signal.addEventListener("abort", () => {
      this.demand(user, undefined);
      this.#changed.notify();
    });
    for (let { start = 0n } = query; ;) {
      await this.#changed.until(() => isOver() || (buffer.span?.end ?? -1n) >= start);
      if (isOver()) return;
      const { end } = buffer.span!;
      let sliceStart = performance.now();
      for (const batch of buffer.read({ ...query, start, end })) {
        yield batch;
        if (performance.now() - sliceStart < LONGEST_SLICE_MS) continue;
        await nextTask();
        sliceStart = performance.now();
      }
      start = end + 1n;
    }
  }

  latest(channelIds: ReadonlySet<number>, time: Nanos): Promise<MessageBatch> {
    return Promise.resolve(this.#buffer.latest(channelIds, time));
  }

  define(schemaName: string, datatypes?: unknown): Promise<Definition> {
    return findDefinition(schemaName, this.server.encodings, this.info.channels, datatypes);
  }

  async fetchAsset(uri: string): Promise<Asset> {
    const cached = this.#assets.get(uri);
    if (cached) return { data: cached.slice() };
    const { link } = this.#connection;
    if (!link) throw new Error("the robot is not connected");
    if (!link.fetchAsset || !this.server.hasAssets) throw new Error("the server offers no assets");
    const bytes = await link.fetchAsset(uri);
    this.#assets.set(uri, bytes);
    return { data: bytes.slice() };
  }

  controlPlayback(request: PlaybackRequest): void {
    this.#connection.link?.controlPlayback?.(request);
  }

  countDropped(count: number): void {
    this.#meter.dropped += count;
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.#connection.close();
    clearInterval(this.#reporting);
    clearTimeout(this.#sealing);
    this.#settle();
    return Promise.resolve();
  }

  #listener(): LinkListener {
    return {
      ready: (server) => this.#greet(server),
      channels: (channels) => {
        this.#channels.offer(channels);
        this.#listChannels();
        this.#subscribe();
        this.#settle();
      },
      message: (remoteId, time, data) => {
        const stream = this.#channels.streamOf(remoteId);
        if (!stream) return;
        if (this.#channels.isJumpBack(remoteId, time)) this.#restart("keeping latched");
        this.#reach(time);
        this.#buffer.add(stream.channel.id, time, data, stream.accumulates);
        if (stream.newest === undefined || time > stream.newest) stream.newest = time;
        stream.count++;
        this.#meter.count(data.length);
      },
      time: (time) => {
        if ((this.#serverTime ?? time) - time > SMALLEST_JUMP) this.#restart("keeping latched");
        this.#reach((this.#serverTime = time));
      },
      playback: (playback) => {
        if (playback.didSeek) this.#restart("keeping latched");
        this.serverPlayback = playback;
        this.#meter.setClockSpeed(playback.status === "playing" ? playback.speed : undefined);
        this.#reach(playback.time);
        for (const observer of this.#observers) observer.playbackChanged?.();
      },
      services: (services) => this.#update({ services }),
      parameters: (parameters) => this.#update({ parameters }),
      graph: (graph) => this.#update({ graph }),
      status: (id, problem) => this.#setProblem(id, problem),
      closed: (reason) => {
        this.#channels.forgetLink();
        const message = `Cannot reach ${this.#name}: ${reason}`;
        const hint = "Check that the server is running at this address. Sightline keeps trying.";
        this.#setProblem("connection", { severity: "error", message, hint });
        if (this.state.connection === "connected") this.#update({ connection: "reconnecting" });
        this.#settle();
      },
    };
  }

  #greet(server: ServerDescription): void {
    const isNewSession = server.sessionId !== this.server.sessionId;
    this.server = server;
    if (isNewSession) {
      // Subscribing anew makes the server send its latched messages again.
      this.#channels.subscribe(this.#connection.link!, () => false);
      this.#assets = newAssetCache();
      this.serverPlayback = undefined;
      if (this.span) this.#restart("from nothing");
    }
    if (this.state.connection !== "connected") {
      this.#problems.clear();
      this.#update({ connection: "connected", problems: [], services: [], graph: undefined });
    }
    this.#meter.setClockSpeed(server.hasOwnClock ? undefined : 1);
    this.#subscribe();
    this.controls.restore();
    for (const observer of this.#observers) observer.described?.();
    setTimeout(() => this.#settle(), FIRST_CHANNELS_MS);
  }

  #restart(how: "keeping latched" | "from nothing"): void {
    this.#seal();
    const latched = this.#streams.filter(({ isLatched }) => isLatched && how === "keeping latched");
    const ids = new Set(latched.map(({ channel }) => channel.id));
    this.#inherited = [...messagesOf(this.#buffer.latest(ids, this.span?.end ?? 0n))];
    this.#buffer = new LiveBuffer(this.#limits);
    this.#channels.forgetTimes();
    this.#meter.setClockSpeed(this.server.hasOwnClock ? undefined : 1);
    this.origin = this.#serverTime = undefined;
    this.run++;
    this.#changed.notify();
    for (const observer of this.#observers) observer.restarted?.();
  }

  #reach(time: Nanos): void {
    this.#buffer.advance(time);
    this.#sealing ??= setTimeout(() => this.#seal(), this.#sealMs());
    if (this.origin !== undefined) return;
    this.origin = this.server.playbackSpan?.start ?? this.span!.start;
    for (const { channelId, data } of this.#inherited.splice(0)) {
      const stream = this.#streams.find(({ channel }) => channel.id === channelId);
      this.#buffer.add(channelId, time, data, stream?.accumulates ?? false);
    }
  }

  #sealMs(): number {
    const { messagesPerSecond = 0 } = this.state.traffic ?? {};
    return messagesPerSecond > FLOOD.messagesPerSecond ? FLOOD.sealMs : SEAL_MS;
  }

  #seal(): void {
    clearTimeout(this.#sealing);
    this.#sealing = undefined;
    const batch = this.#buffer.seal();
    if (batch.count > 0) this.#meter.reached(this.span!.end);
    this.#changed.notify();
    for (const observer of this.#observers) observer.grew?.(batch);
  }

  #subscribe(): void {
    const { link } = this.#connection;
    if (link) this.#channels.subscribe(link, this.#demands.wanted());
  }

  #listChannels(): void {
    const before = this.#streams;
    const streams = (this.#streams = this.#channels.list(this.span?.start ?? 0n));
    if (streams.length === before.length && streams.every((it, at) => it === before[at])) return;
    for (const observer of this.#observers) observer.described?.();
  }

  #report(): void {
    this.#listChannels();
    this.#update({ traffic: this.#meter.report(this.#streams) });
  }

  #setProblem(id: string, problem: Problem | undefined): void {
    if (this.#problems.get(id)?.message === problem?.message) return;
    this.#problems.delete(id);
    if (problem) this.#problems.set(id, problem);
    if (this.#problems.size > MOST_PROBLEMS) this.#problems.delete([...this.#problems.keys()][0]!);
    this.#update({ problems: [...this.#problems.values()] });
  }

  #update(change: Partial<LiveState>): void {
    this.state = { ...this.state, ...change };
    for (const observer of this.#observers) observer.changed?.(change);
  }

  #settle(): void {
    this.#isSettled = true;
    this.#changed.notify();
  }
}

const newAssetCache = () => new LruCache<string, Uint8Array>(ASSET_CACHE_BYTES, (it) => it.length);
