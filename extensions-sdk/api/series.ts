/** All the values of one message path, over the whole recording. */
export interface SeriesQuery {
  /** A message path that gives numbers, such as `/imu.linear_acceleration.x`. */
  readonly path: string;
  /** Applies the path to what a message converter makes of the topic. */
  readonly convertTo?: string;
  /** Which time a sample has. The default, and the stand-in for a missing one, is the log time. */
  readonly timestampMethod?: "receiveTime" | "publishTime" | "headerStamp" | "customField";
  /** For `customField`: a time or a number in the same message, such as `.info.taken_at`. */
  readonly timestampPath?: string;
  /** Takes text too, and gives each point a label: its enum name, or else its value. */
  readonly asStates?: boolean;
}

/** Times in a series are seconds from `startTime`. Both ends are included. */
export interface SeriesRange {
  readonly start: number;
  readonly end: number;
}

export interface SeriesStatus {
  readonly state: "loading" | "complete" | "failed";
  readonly sampleCount: number;
  /** From the first sample to the last. */
  readonly span?: SeriesRange;
  /** How many messages had no stamp, or a stamp of zero, and so go by their log time. */
  readonly unstampedCount: number;
  /** How many messages were skipped, because they do not fit their schema. */
  readonly malformedCount?: number;
  /** 0 to 1. */
  readonly progress: number;
  /** Why the series failed, in words for the user. */
  readonly error?: string;
}

/** Two columns of one length, in time order. A value of NaN is a gap. */
export interface SeriesPoints {
  readonly times: Float64Array;
  readonly values: Float64Array;
  /** In a series of states, where a value only numbers its state. */
  readonly labels?: readonly string[];
}

/** Points in the order in which a line joins them. A `y` of NaN is a gap. */
export interface SeriesCurve {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** When each point was sampled, where that has a meaning. */
  readonly times?: Float64Array;
}

/** Of the finite values. The deviation is the population's standard deviation. */
export interface SeriesStatistics {
  readonly count: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly deviation: number;
}

export interface SeriesSample {
  readonly time: number;
  readonly value: number;
}

export interface Series {
  /**
   * Enough points to draw the range `width` pixels wide exactly: each pixel's first, least,
   * greatest and last sample, and one beyond each edge.
   */
  view(range: SeriesRange, width: number): Promise<SeriesPoints>;
  /** The sample nearest to a time, or the last one at or before it. */
  sample(time: number, pick: "nearest" | "previous"): Promise<SeriesSample | undefined>;
  /** `undefined` where the range has no finite value. */
  statistics(range: SeriesRange): Promise<SeriesStatistics | undefined>;
  /** Amplitude by frequency in hertz. */
  spectrum(range: SeriesRange): Promise<SeriesCurve>;
  /** Each value against the one that `x` had at that time, thinned to at most 50,000 points. */
  against(x: Series, range: SeriesRange): Promise<SeriesCurve>;
  /** Every sample as a line of `label,time,elapsed,value`, and then the value of `x` if given. */
  csv(range: SeriesRange, label: string, x?: Series): Promise<Blob>;
  close(): void;
}
