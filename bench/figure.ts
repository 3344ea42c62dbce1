export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  /** `inBaselines` compares the value, which is in seconds, with that many times B. */
  readonly target?: {
    readonly atMost?: number;
    readonly atLeast?: number;
    readonly inBaselines?: boolean;
  };
}

/** One run. The runner repeats it and takes the median of each figure. */
export type Benchmark = () => Promise<Figure[]>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export function timeFigure(name: string, seconds: number, mostBaselines?: number): Figure {
  return { name, value: seconds, unit: "s", target: { atMost: mostBaselines, inBaselines: true } };
}

export function memoryFigure(megabytes: number, atMost?: number): Figure {
  return { name: "peak memory", value: megabytes, unit: "MB", target: { atMost } };
}
