import { withApp } from "./app";
import { driveSetup, play } from "./drive";
import type { Benchmark } from "./figure";

export const draco: Benchmark = async () =>
  await withApp({ ...(await driveSetup("draco")), skipsMemory: true }, async (app) => {
    const { figures, longestTask } = await play(app, await app.probeFrame());
    return [
      ...figures,
      // The browser reports only tasks of over 50 ms, so 0 means that there was none.
      { name: "longest task over 50 ms", value: longestTask, unit: "ms", target: { atMost: 50 } },
    ];
  });
