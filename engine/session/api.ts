// What passes between the window and the engine. All of it is plain data.
import type { Asset } from "../../extensions-sdk/api/assets";
import type {
  SeriesCurve,
  SeriesPoints,
  SeriesQuery,
  SeriesRange,
  SeriesSample,
  SeriesStatistics,
  SeriesStatus,
} from "../../extensions-sdk/api/series";
import type { ValueType } from "../../extensions-sdk/api/value-type";
import type { Derivation, TransformHost } from "../derived/derivation";
import type { RobotCapabilities, RobotControl } from "../live/robot";
import type { LiveState } from "../live/state";
import type { Variables } from "../paths/bind";
import type { FeedSubscription, Frame } from "../playback/feed";
import type { Step } from "../playback/player";
import type { PlaybackState } from "../playback/state";
import type { Problem } from "../problem";
import type { MessageBatch } from "../source/batch";
import type { Channel, SourceInfo, TimeSpan } from "../source/source";
import type { TopicSummary } from "../source/topics";
import type { Nanos } from "../time";
import type { ClipRequest } from "./clip";
import type { RuleProgress } from "./rule-scan";
import type { RangeRequest } from "./open-range";

export interface TopicInfo extends TopicSummary {
  /** Absent where the topic cannot be decoded. */
  readonly type?: ValueType;
  readonly convertibleTo: readonly string[];
  /** Made by an alias, a converter or a script. */
  readonly isDerived: boolean;
}

export interface SourceSummary extends Omit<SourceInfo, "channels"> {
  readonly topics: readonly TopicInfo[];
  readonly isLive: boolean;
  readonly capabilities: RobotCapabilities;
}

/** Messages, with those of their channels that this panel has not been told of yet. */
export interface Delivery {
  readonly batch: MessageBatch;
  readonly channels: readonly Channel[];
}

/** One panel's access to the data. The panel pulls, so it is never sent more than it can take. */
export interface PanelData extends RobotControl {
  subscribe(subscriptions: readonly FeedSubscription[]): void;
  nextFrame(): Promise<Frame & Delivery>;

  /** The whole topic, unless `span` is given. */
  openRange(id: number, request: RangeRequest, span?: TimeSpan): void;
  /** Waits until the range's data is not that of the revision seen; `undefined` once closed. */
  nextRangeRevision(id: number, seen: number): Promise<number | undefined>;
  nextRangeBatch(id: number, revision: number): Promise<Delivery | undefined>;

  openSeries(id: number, query: SeriesQuery): void;
  nextSeriesStatus(id: number): Promise<SeriesStatus | undefined>;
  viewSeries(id: number, range: SeriesRange, width: number): SeriesPoints;
  sampleSeries(id: number, time: number, pick: "nearest" | "previous"): SeriesSample | undefined;
  seriesStatistics(id: number, range: SeriesRange): SeriesStatistics | undefined;
  seriesSpectrum(id: number, range: SeriesRange): SeriesCurve;
  seriesAgainst(id: number, xId: number, range: SeriesRange): SeriesCurve;
  seriesCsv(id: number, range: SeriesRange, label: string, xId?: number): Blob;

  sourceAsset(uri: string): Promise<Asset | undefined>;
  /** The type as it would be published; `undefined` where its fields are not known. */
  describeType(schemaName: string): Promise<ValueType | undefined>;

  /** Closes a range or a series. */
  closeHandle(id: number): void;
}

/** What the window asks of an open source. */
export interface SessionApi {
  play(): void;
  pause(): void;
  seek(time: Nanos): void;
  step(step: Step): void;
  /** Returns to the present of a live source. */
  follow(): void;
  setSpeed(speed: number): void;
  setLoops(loops: boolean): void;
  setSpan(span: TimeSpan): void;
  setVariables(variables: Variables): void;
  setDerivations(derivations: readonly Derivation[]): void;
  /** The text of a rule file, or an expression on each line. Rules with a mistake do not run. */
  setRules(text: string): void;
  /** Calls a `ClipSink` on the port. Gives the number of messages written. */
  writeClip(request: ClipRequest, port: MessagePort): Promise<number>;
  /** Writes a live source to a `ClipSink` until `stopRecording`. Gives the number of messages. */
  record(port: MessagePort): Promise<number>;
  stopRecording(): void;
  readAttachment(id: number): Promise<Uint8Array | undefined>;
  /** Serves `PanelData` on the port. */
  attachPanel(id: number, port: MessagePort): void;
  detachPanel(id: number): void;
}

/** What the engine tells and asks the window. */
export interface SessionClient extends TransformHost {
  sourceChanged(summary: SourceSummary): void;
  playbackChanged(state: PlaybackState): void;
  liveChanged(change: Partial<LiveState>): void;
  scanChanged(progress: RuleProgress): void;
  /** Replaces the last such list. */
  derivationProblems(problems: readonly Problem[]): void;
}
