import { useEffect, useRef, useState } from "react";

import type { Series, SeriesSample } from "../../../extensions-sdk/api";

type Samples = readonly (SeriesSample | undefined)[];

/** Each series' sample at a time. A time that changes faster than the answers come is skipped. */
export function useSamples(
  series: readonly (Series | undefined)[],
  time: number | undefined,
  pick: "nearest" | "previous",
): Samples {
  const [samples, setSamples] = useState<Samples>([]);
  const request = useRef({
    isBusy: false,
    next: undefined as (() => Promise<Samples>) | undefined,
  });

  useEffect(() => {
    const state = request.current;
    state.next = async () =>
      time === undefined
        ? []
        : await Promise.all(series.map(async (each) => await each?.sample(time, pick)));
    if (state.isBusy) return;
    state.isBusy = true;
    void (async () => {
      for (let fetch; (fetch = state.next);) {
        state.next = undefined;
        setSamples(await fetch());
      }
      state.isBusy = false;
    })();
  }, [series, time, pick]);
  return samples;
}
