/** All the values of one message path, over the whole recording. */
export interface SeriesQuery {
  /** A message path that gives numbers, such as `/imu.linear_acceleration.x`. */
  readonly path: string;
  /** Applies the path to what a message converter makes of the topic. */
  readonly convertTo?: string;
}

/** Times in a series are seconds from `startTime`. Both ends are included. */
export interface SeriesRange {
  readonly start: number;
  readonly end: number;
}

export interface SeriesStatus {
  readonly state: "loading" | "complete" | "failed";
  readonly sampleCount: number;
  /** 0 to 1. */
  readonly progress: number;
  /** Why the series failed, in words for the user. */
  readonly error?: string;
}

/** Two columns of one length, in time order. A value of NaN is a gap. */
export interface SeriesPoints {
  readonly times: Float64Array;
  readonly values: Float64Array;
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
  close(): void;
}
