// Foxglove's extension API, and what Sightline adds to it. Built-in panels use nothing else.
import type * as Foxglove from "@foxglove/extension";

import type { AssetApi } from "./assets";
import type { ConnectionGraph, ConnectionState, Service } from "./live";
import type { Series, SeriesQuery, SeriesRange, SeriesStatus } from "./series";
import type { ValueType } from "./value-type";

export type * from "@foxglove/extension";
export type * from "./assets";
export type * from "./live";
export type * from "./series";
export type * from "./value-type";

export interface Subscription extends Foxglove.Subscription {
  /** Where more have arrived since the last render, only this many of the newest are decoded. */
  keepLast?: number;
}

export type SubscribeMessageRangeArgs = Foxglove.SubscribeMessageRangeArgs & {
  /** On a live source, the iterator goes on with new messages instead of ending with the buffer. */
  follow?: boolean;
};

export interface SourceDescription {
  readonly name: string;
  readonly isLive: boolean;
  readonly messageCounts: ReadonlyMap<string, number>;
  /** Set while a second recording is open beside the first. */
  readonly comparison?: {
    readonly name: string;
    /** Its topics are those of the first under this, such as `/b/imu` for `/imu` or `imu`. */
    readonly prefix: string;
    /** The seconds added to its log times. Stamps inside its messages are as recorded. */
    readonly shift: number;
  };
}

/** A moment on the timeline: where a rule has hit, or the user has set a bookmark. */
export interface Mark {
  readonly time: Foxglove.Time;
  readonly label: string;
  readonly kind: "hit" | "bookmark";
}

/** The fields that `context.sightline.watch` adds to the render state. */
export interface SightlineRenderState {
  /** The message type of each topic that can be decoded. */
  topicTypes?: ReadonlyMap<string, ValueType>;
  /** Absent while nothing is open. */
  source?: SourceDescription;
  isPlaying?: boolean;
  /** In time order. */
  marks?: readonly Mark[];
  /** The stretch of time that synced panels are zoomed to. */
  syncedRange?: SeriesRange;
  /** Where the data begins. A live source's buffer moves on from `startTime`, which stays. */
  earliestTime?: Foxglove.Time;
  /** Absent unless the source is live. */
  connection?: ConnectionState;
  services?: readonly Service[];
  /** Absent where the server does not give one. */
  connectionGraph?: ConnectionGraph;
}

export type RenderState = Foxglove.Immutable<Foxglove.RenderState> & Readonly<SightlineRenderState>;

/** A stretch of one topic, by receive time. Both ends are included. */
export interface MessageWindow {
  readonly topic: string;
  readonly convertTo?: string;
  readonly start: Foxglove.Time;
  readonly end: Foxglove.Time;
}

export interface SightlinePanelApi extends AssetApi {
  /** Reads a window's messages in order, giving way to playback. Leave the loop to stop early. */
  readMessages(window: MessageWindow): AsyncIterable<Foxglove.MessageEvent[]>;
  watch(field: keyof SightlineRenderState): void;
  /**
   * Loads a series without decoding its messages. `onChange` is called as it fills in, and again
   * when a variable or converter changes it.
   */
  openSeries(query: SeriesQuery, onChange: (status: SeriesStatus) => void): Series;
  /** Zooms all panels that watch `syncedRange`; `undefined` shows everything again. */
  setSyncedRange(range: SeriesRange | undefined): void;
  /** The fields of a type that can be published. Rejects where the server could not take it. */
  describeType(schemaName: string): Promise<ValueType | undefined>;
  /** Shows this panel's settings in the sidebar. */
  openSettings(): void;
  /** Adds an entry to the Problems list, which stays until the panel is started again. */
  reportProblem(message: string): void;
}

export type PanelExtensionContext = Omit<
  Foxglove.PanelExtensionContext,
  "onRender" | "subscribe" | "subscribeMessageRange"
> & {
  onRender?: (renderState: RenderState, done: () => void) => void;
  subscribe(subscriptions: readonly Subscription[] | readonly string[]): void;
  subscribeMessageRange: (args: SubscribeMessageRangeArgs) => () => void;
  /** Lichtblick's name for `subscribeMessageRange`. */
  unstable_subscribeMessageRange: (args: Foxglove.SubscribeMessageRangeArgs) => () => void;
  /** Absent in other viewers. */
  readonly sightline: SightlinePanelApi;
};

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- as Foxglove declares it
export type InitPanel = (context: PanelExtensionContext) => void | (() => void);

export interface ExtensionContext extends Omit<Foxglove.ExtensionContext, "registerPanel"> {
  registerPanel(registration: { name: string; initPanel: InitPanel }): void;
}

/** Fails to compile unless code written for Foxglove can take our contexts. */
type Extends<Ours extends Theirs, Theirs> = Ours;
export type CompatibleContexts = [
  Extends<PanelExtensionContext, Foxglove.PanelExtensionContext>,
  Extends<ExtensionContext, Foxglove.ExtensionContext>,
];
