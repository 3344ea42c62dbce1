import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "./helpers/app";
import { extensionFiles, install } from "./helpers/extensions";
import { inBothPlaces, test } from "./helpers/probe";
import { atRate, COUNTING, START, writeMcap } from "./helpers/recordings";

const counting = (folder, options) => writeMcap(join(folder, "count.mcap"), COUNTING, options);
const upTo = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const counts = (first, last) => upTo(first, last).map((n) => ({ n, half: n / 2 }));
const at = (seconds, nsec = 0) => ({ sec: START + seconds, nsec });

inBothPlaces(() => {
  test("a context is made for each source, and cleaned up", async ({ start, folder }) => {
    const { app, probe } = await start();
    const describe = ({ context }) => ({
      state: context.initialState,
      profile: context.dataSourceProfile,
      methods: ["seekPlayback", "advertise", "unadvertise", "publish", "callService"].filter(
        (name) => context[name],
      ),
      fillsTile: context.panelElement.clientWidth > 800 && context.panelElement.clientHeight > 600,
    });
    expect(await probe.run(describe)).toEqual({
      state: { name: "first" },
      profile: undefined,
      methods: [],
      fillsTile: true,
    });

    await probe.run(({ context }) => context.saveState({ saved: [1, 2] }));
    await app.drop(await counting(folder, { profile: "ros2" }));
    await probe.poll(describe).toEqual({
      state: { name: "first", saved: [1, 2] },
      profile: "ros2",
      methods: ["seekPlayback"],
      fillsTile: true,
    });
    await probe
      .poll(() => globalThis.probes.map(({ wasCleanedUp }) => Boolean(wasCleanedUp)))
      .toEqual([true, false]);

    await probe.run(({ context }) => context.setParameter("/speed", 1));
    await expect(await app.sidebar("Problems")).toContainText(/cannot be changed|cannot control/);
  });

  test("a render has the watched fields, and comes only when one has changed", async ({
    start,
    folder,
  }) => {
    const { app, probe } = await start({
      open: await counting(folder),
      rest: { globalVariables: { gain: 2 } },
    });
    await app.menu("Preferences", "Dark");
    await probe.run(({ context }) => context.subscribeAppSettings(["colorScheme", "unknown"]));
    await probe.watch(
      "topics",
      "startTime",
      "endTime",
      "variables",
      "parameters",
      "colorScheme",
      "appSettings",
    );
    const plain = (state) =>
      Object.fromEntries(
        Object.entries(state).map(([key, it]) => [key, it instanceof Map ? [...it] : it]),
      );
    await probe.poll(({ renders }) => renders.length).toBe(1);
    expect(await probe.run(({ state }, plain) => eval(plain)(state), String(plain))).toEqual({
      topics: [
        { name: "/count", schemaName: "test.Count", datatype: "test.Count" },
        { name: "/slow", schemaName: "test.Slow", datatype: "test.Slow" },
      ],
      startTime: at(0),
      endTime: at(10),
      variables: [["gain", 2]],
      parameters: [],
      colorScheme: "dark",
      appSettings: [["colorScheme", "dark"]],
    });

    await app.seek(3);
    await expect(app.time).toHaveValue("0:03.000");
    await probe.run(({ context }) => context.setVariable("gain", { deep: [true] }));
    await probe.poll(({ state }) => state.variables.get("gain")).toEqual({ deep: [true] });
    expect(await probe.run(({ renders }) => renders.length)).toBe(2);

    await app.menu("Preferences", "Light");
    await probe
      .poll(({ state }) => [state.colorScheme, state.appSettings.get("colorScheme")])
      .toEqual(["light", "light"]);

    await probe.watch("currentTime", "previewTime");
    await probe.run(({ context }, time) => context.seekPlayback(time), START + 1.5);
    await probe.poll(({ state }) => state.currentTime).toEqual(at(1, 500_000_000));
    await probe.run(({ context }, time) => context.seekPlayback(time), at(2, 1));
    await probe.poll(({ state }) => state.currentTime).toEqual(at(2, 1));
    await probe.run(({ context }, time) => context.setPreviewTime(time), START + 7);
    await probe.poll(({ state }) => state.previewTime).toBe(START + 7);
    await expect(app.page.getByRole("slider", { name: "Timeline" })).toHaveText("0:07.000");
    await probe.run(({ context }) => context.setPreviewTime(undefined));
    await probe.poll(({ state }) => state.previewTime).toBeUndefined();
  });

  test("messages wait for done, and none is lost", async ({ start, folder }) => {
    const { app, probe } = await start({
      open: await counting(folder),
      rest: { playbackConfig: { speed: 20 } },
    });
    await probe.watch("currentFrame", "didSeek");
    await probe.run(({ context }) => context.subscribe([{ topic: "/count" }]));
    await probe
      .poll(({ state }) => state.currentFrame)
      .toEqual([
        {
          topic: "/count",
          schemaName: "test.Count",
          receiveTime: at(0),
          publishTime: at(0),
          message: { n: 0, half: 0 },
          sizeInBytes: 16,
        },
      ]);

    const before = await probe.run((it) => ((it.holds = true), it.renders.length));
    await app.page.getByRole("button", { name: "Play", exact: true }).click();
    await expect(app.time).toHaveValue("0:10.000");
    expect(await probe.run(({ renders }) => renders.length)).toBe(before + 1);
    await probe.run((it) => ((it.holds = false), it.done()));
    await probe.pollMessages().toEqual(counts(0, 100));
    expect(await probe.run(({ renders }) => renders.some(({ didSeek }) => didSeek))).toBe(false);

    await app.seek(4.55);
    await probe
      .poll(({ state }) => [state.didSeek, state.currentFrame?.map(({ message }) => message.n)])
      .toEqual([true, [45]]);
    await app.page.keyboard.press("ArrowRight");
    await probe
      .poll(({ state }) => [state.didSeek, state.currentFrame?.map(({ message }) => message.n)])
      .toEqual([false, [46]]);

    await probe.run((it) => ((it.renders.length = 0), it.context.subscribe(["/slow"])));
    await probe.pollMessages().toEqual([{ label: "slow 1" }]);
    await probe.run((it) => ((it.renders.length = 0), it.context.unsubscribeAll()));
    await probe.watch("currentTime");
    await app.seek(9);
    await probe.poll(({ state }) => state.currentTime).toEqual(at(9));
    await probe.pollMessages().toEqual([]);
  });

  test("whole topics come as allFrames and as ranges", async ({ start, folder }) => {
    const long = { "/long": { messages: atRate(1000, 5000, (n) => ({ n })) } };
    const { app, probe } = await start({
      open: await writeMcap(join(folder, "long.mcap"), { ...COUNTING, ...long }),
    });
    await probe.watch("allFrames");
    await probe.run(({ context }) =>
      context.subscribe([
        { topic: "/slow", preload: true },
        { topic: "/count", preload: true },
        { topic: "/long" },
      ]),
    );
    await probe.poll(({ state }) => state?.allFrames?.length).toBe(104);
    expect(
      await probe.run(({ state }) =>
        state.allFrames.slice(40, 44).map(({ message }) => message.n ?? message.label),
      ),
    ).toEqual([39, "slow 1", 40, 41]);

    for (const [method, callback] of [
      ["subscribeMessageRange", "onNewRangeIterator"],
      ["UNSTABLE_subscribeMessageRange", "onReset"],
      ["unstable_subscribeMessageRange", "onNewRangeIterator"],
    ]) {
      const read = ({ context }, [method, callback]) =>
        new Promise((resolve) =>
          context[method]({
            topic: "/long",
            async [callback](batches) {
              const all = [];
              for await (const batch of batches) all.push(...batch.map(({ message }) => message.n));
              resolve(all);
            },
          }),
        );
      expect(await probe.run(read, [method, callback]), method).toEqual(upTo(0, 4999));
    }

    const readAfterCancel = ({ context }) =>
      new Promise((resolve) => {
        const cancel = context.subscribeMessageRange({
          topic: "/long",
          async onNewRangeIterator(batches) {
            const sizes = [];
            for await (const batch of batches) if (sizes.push(batch.length)) cancel();
            resolve(sizes.length);
          },
        });
      });
    expect(await probe.run(readAfterCancel)).toBe(1);

    await probe.run(({ context }) => {
      context.subscribeMessageRange({
        topic: "/slow",
        onNewRangeIterator: () => Promise.reject(new Error("no room")),
      });
    });
    await expect(await app.sidebar("Problems")).toContainText("Reading /slow failed: no room");
  });

  test("panels share state, set titles and add panels", async ({ start, folder }) => {
    const {
      app,
      type,
      tile,
      probes: [first, second],
    } = await start({ open: await counting(folder), names: ["first", "second"] });
    await second.watch("sharedPanelState");
    await first.run(({ context }) => {
      context.setSharedPanelState({ clicks: 1 });
      context.setSharedPanelState(({ clicks }) => ({ clicks: clicks + 1 }));
    });
    await second.poll(({ state }) => state?.sharedPanelState).toEqual({ clicks: 2 });

    await first.run(({ context }) => context.setDefaultPanelTitle("<Speed>"));
    await expect(tile.getByRole("heading")).toHaveText("<Speed>");

    const plot = ({ context }, value) =>
      context.layout.addPanel({
        position: "sibling",
        type: "Plot",
        updateIfExists: true,
        getState: (existing) => ({ paths: [...(existing?.paths ?? []), { value }] }),
      });
    await first.run(plot, "/count.n");
    await expect(app.panel("Plot")).toBeVisible();
    await first.run(plot, "/count.half");
    await expect(app.panel("Plot").getByRole("listitem")).toHaveText([
      /^\/count\.n/,
      /^\/count\.half/,
    ]);

    await first.run(
      ({ context }, type) =>
        context.layout.addPanel({ position: "sibling", type, getState: () => ({ name: "third" }) }),
      type,
    );
    await expect(app.page.locator(`[data-panel-id^="${type}!"]`)).toHaveCount(3);
    const { configById } = JSON.parse(
      readFileSync(await app.download(() => app.menu(/^Layout:/, "Export")), "utf8"),
    );
    expect(Object.values(configById)).toContainEqual({ name: "third" });
  });

  test("series are loaded without their messages", async ({ start, folder }) => {
    const { probe } = await start({ open: await counting(folder) });
    const load = ({ context }) =>
      new Promise((resolve) => {
        const series = context.sightline.openSeries({ path: "/count.half" }, async (status) => {
          if (status.state !== "complete") return;
          const { values } = await series.view({ start: 1, end: 1.2 }, 100);
          resolve([status.sampleCount, [...values], await series.sample(2.08, "nearest")]);
        });
      });
    expect(await probe.run(load)).toEqual([101, [4.5, 5, 5.5, 6, 6.5], { time: 2.1, value: 10.5 }]);
  });

  test("converters and aliases reach any panel", async ({ start, folder, home }) => {
    const activate = (extension) => {
      extension.registerMessageConverter({
        fromSchemaName: "test.Count",
        toSchemaName: "test.Legacy",
        converter: ({ n }) =>
          n % 2
            ? undefined
            : {
                big: BigInt(n),
                bytes: Float32Array.of(n),
                width: document.createElement("canvas").width,
              },
      });
      extension.registerMessageConverter({
        type: "schema",
        fromSchemaName: "test.Count",
        toSchemaName: "test.Scaled",
        converter: ({ n }, event) => ({ scaled: n * (event.topicConfig?.factor ?? 1) }),
        panelSettings: Object.fromEntries(
          ["probe.Probe", "RawMessages"].map((type) => [
            type,
            {
              defaultConfig: { factor: 10 },
              settings: ({ factor }) => ({
                fields: { factor: { label: "Factor", input: "number", value: factor } },
              }),
              handler: ({ payload }, config) => void (config.factor = payload.value),
            },
          ]),
        ),
      });
      extension.registerMessageConverter({
        type: "topic",
        inputTopics: ["/renamed"],
        outputTopic: "/total",
        outputSchemaName: "test.Total",
        outputSchemaDescription: { total: "number" },
        watchVariables: ["base"],
        create({ base = 0 }) {
          let total = base;
          return ({ message }) => ({ total: (total += message.n ?? 1) });
        },
      });
      extension.registerTopicAliases(({ globalVariables }) => [
        { name: "/renamed", sourceTopicName: globalVariables.from ?? "/count" },
      ]);
    };
    await install(home, extensionFiles("converters", activate));
    const { app, probe, tile } = await start({
      open: await counting(folder),
      panels: { "Plot!1": { paths: [{ value: "/total.total" }] } },
    });
    await probe.watch("topics", "currentFrame");
    await probe
      .poll(({ state }) =>
        state?.topics.map(({ name, schemaName, convertibleTo }) => [
          name,
          schemaName,
          convertibleTo,
        ]),
      )
      .toEqual([
        ["/count", "test.Count", ["test.Legacy", "test.Scaled"]],
        ["/renamed", "test.Count", ["test.Legacy", "test.Scaled"]],
        ["/slow", "test.Slow", undefined],
        ["/total", "test.Total", undefined],
      ]);
    await app.seek(0.4);

    await test.step("a schema converter's output has the original beside it", async () => {
      await probe.run(({ context }) =>
        context.subscribe([{ topic: "/count", convertTo: "test.Legacy" }]),
      );
      await probe
        .poll(({ state }) => state.currentFrame?.[0])
        .toMatchObject({
          topic: "/count",
          schemaName: "test.Legacy",
          message: { big: 4n, bytes: Float32Array.of(4), width: 300 },
          originalMessageEvent: {
            topic: "/count",
            schemaName: "test.Count",
            message: { n: 4, half: 2 },
          },
        });
    });

    await test.step("a change of its topic settings converts the last message again", async () => {
      await probe.run(({ context }) =>
        context.subscribe([{ topic: "/count", convertTo: "test.Scaled" }]),
      );
      await probe.poll(({ state }) => state.currentFrame?.[0].message).toEqual({ scaled: 40 });
      await tile.getByLabel("Settings").click();
      await app.page.getByLabel("Factor").fill("3");
      await probe.poll(({ state }) => state.currentFrame?.[0].message).toEqual({ scaled: 12 });
    });

    await test.step("a topic converter keeps state, and starts again when its data changes", async () => {
      const legend = app.panel("Plot").getByRole("listitem");
      await expect(legend).toHaveText("/total.total10");
      await probe.run((it) => {
        it.totals = [];
        it.context.subscribeMessageRange({
          topic: "/total",
          async onNewRangeIterator(batches) {
            const index = it.totals.push(undefined) - 1;
            for await (const batch of batches) it.totals[index] = batch.at(-1).message.total;
          },
        });
      });
      await probe.poll(({ totals }) => totals).toEqual([5050]);
      await probe.run(({ context }) => context.setVariable("unwatched", 1));
      await probe.run(({ context }) => context.setVariable("base", 1000));
      await probe.poll(({ totals }) => totals).toEqual([5050, 6050]);
      await expect(legend).toHaveText("/total.total1010");
      await probe.run(({ context }) => context.setVariable("from", "/slow"));
      await probe.poll(({ totals }) => totals).toEqual([5050, 6050, 1003]);
    });
    await expect(await app.sidebar("Problems")).toContainText("No problems");
  });
});
