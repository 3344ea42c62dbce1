import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";

import { sightline } from "../cli/testing/run";
import { startRosRobot } from "../local/ros1/testing/robot";
import { expect, layoutOf, ROOT, test } from "./helpers/app";
import { useRobots } from "./helpers/live";
import { atRate, writeMcap } from "./helpers/recordings";

const startRobot = useRobots(test);
const stateOf = (app) => app.page.getByRole("group", { name: "Connection" }).getByRole("status");
const button = (within, name) => within.getByRole("button", { name, exact: true });
const valueIn = (app, name) =>
  expect.poll(async () => {
    const text = await app.panel("Raw Messages").innerText();
    return Number(new RegExp(`\\b${name}\\W+(\\d+)`).exec(text.slice(text.lastIndexOf(name)))?.[1]);
  });

test("follows a robot through a pause, a restart and a recording", async ({ launch, folder }) => {
  const robot = await startRobot();
  const topic = robot.topic("/a");
  robot.topic("/unused");
  const app = await launch({
    layout: layoutOf({
      "RawMessages!1": { topicPath: "/a" },
      "Plot!1": { paths: [{ value: "/a.value" }] },
    }),
  });
  const { page } = app;
  await app.menu("Open", "Connect to a robot…");
  await page.getByRole("textbox", { name: "Address" }).fill(`127.0.0.1:${robot.port}`);
  await button(page, "Connect").click();
  await expect(stateOf(app)).toHaveText("Connected");
  await expect.poll(() => [...robot.subscribed]).toEqual([topic.id]);
  for (const value of [1, 2, 3]) topic.send(100 + value, value);
  await valueIn(app, "value").toBe(3);
  await expect(page.getByTitle("3 samples")).toBeVisible();

  await button(page, "Pause").click();
  await expect(button(page, "Go live")).toBeVisible();
  topic.send(104, 4);
  await expect(page.getByTitle("4 samples")).toBeVisible();
  await valueIn(app, "value").toBe(3);
  await app.seek(1.5);
  await valueIn(app, "value").toBe(2);
  await button(page, "Go live").click();
  await valueIn(app, "value").toBe(4);

  const saveAs = (name) => app.answerSaveDialog(join(folder, name));
  const valuesIn = async (name) => {
    const { stdout } = await sightline(["cat", join(folder, name)]);
    return stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).message.value);
  };
  await saveAs("recorded.mcap");
  await button(page, "Record").click();
  await expect.poll(() => robot.subscribed.size).toBe(2);

  await robot.stop();
  await expect(stateOf(app)).toHaveText("Reconnecting…");
  const again = (await startRobot({ port: robot.port })).topic("/a");
  await expect.poll(again.isSubscribed).toBe(true);
  again.send(105, 5);
  await expect(page.getByTitle("5 samples")).toBeVisible();
  await expect(stateOf(app)).toHaveText("Connected");

  await saveAs("buffer.mcap");
  await app.menu(robot.url, /clip/i);
  await button(page, "Save…").click();
  await expect(app.notice("Saved 5 messages")).toBeVisible();
  await app.menu(robot.url, "Disconnect");
  await expect(app.notice("Saved 1 message")).toBeVisible();
  expect(await valuesIn("recorded.mcap")).toEqual([5]);
  expect(await valuesIn("buffer.mcap")).toEqual([1, 2, 3, 4, 5]);

  await page.keyboard.press("Control+Shift+O");
  await button(page.getByRole("dialog"), robot.url).click();
  await expect(stateOf(app)).toHaveText("Connected");
});

async function recordOneMessage(launch, path) {
  const robot = await startRobot();
  const topic = robot.topic("/a");
  const layout = layoutOf({ "RawMessages!1": { topicPath: "/a" } });
  const app = await launch({ open: robot.url, layout });
  await app.answerSaveDialog(path);
  await button(app.page, "Record").click();
  await expect(app.page.getByRole("button", { name: /^Stop/ })).toBeVisible();
  await expect.poll(topic.isSubscribed).toBe(true);
  topic.send(100, 7);
  await valueIn(app, "value").toBe(7);
  return app.electron;
}

test("closing the window finishes a recording", async ({ launch, folder }) => {
  const path = join(folder, "recorded.mcap");
  const electron = await recordOneMessage(launch, path);
  const closed = electron.waitForEvent("close");
  await electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await closed;
  const { stdout } = await sightline(["info", "--json", path]);
  expect(JSON.parse(stdout)).toMatchObject({ messages: 1, problems: [] });
});

test("SIGTERM keeps what a recording has written", async ({ launch, folder }) => {
  const path = join(folder, "recorded.mcap");
  (await recordOneMessage(launch, path)).process().kill();
  await expect.poll(() => existsSync(path)).toBe(true);
});

test("publishes, calls a service, sets a parameter and draws the graph", async ({ launch }) => {
  const robot = await startRobot();
  robot.topic("/a");
  const app = await launch({
    open: robot.url,
    layout: layoutOf({
      "Publish!1": {},
      "CallService!1": { serviceName: "/add" },
      "Parameters!1": {},
      "TopicGraph!1": {},
    }),
  });
  const { page } = app;

  await expect(page.getByText("Choose a topic and its message type.")).toBeVisible();
  await page.getByRole("combobox", { name: "Topic" }).fill("/a");
  const message = page.getByRole("textbox", { name: "Message", exact: true });
  await expect(message).toHaveValue(/"value": 0/);
  await message.fill('{"valeu": 1}');
  await expect(page.getByText("valeu is not a field of Value")).toBeVisible();
  await expect(button(page, "Publish")).toBeDisabled();
  await message.fill('{"value": 1}');
  await button(page, "Publish").click();
  await expect.poll(() => robot.heard.at(-1)).toEqual(["publish", "/a", { value: 1 }]);

  const request = page.getByRole("textbox", { name: "Request" });
  await expect(request).toHaveValue(/"a": 0,\s+"b": 0/);
  for (const [a, answer] of [
    [-1, "a is negative"],
    [4, '"sum": 6'],
  ]) {
    await request.fill(`{"a": ${a}, "b": 2}`);
    await button(page, "Call").click();
    await expect(page.getByRole("log", { name: "Response" })).toContainText(answer);
  }

  await page.getByRole("searchbox", { name: "Search parameters" }).fill("gai");
  await expect(page.getByRole("textbox", { name: "/name" })).toHaveCount(0);
  const gain = page.getByRole("textbox", { name: "/gain" });
  for (const text of ["fast", "3"]) {
    await gain.fill(text);
    await gain.press("Enter");
  }
  await expect
    .poll(() => robot.heard.filter(([kind]) => kind === "set"))
    .toEqual([["set", { name: "/gain", value: 3, type: "float64" }]]);
  await expect(gain).toHaveValue("3");

  robot.sendRaw({
    op: "connectionGraphUpdate",
    publishedTopics: [
      { name: "/a", publisherIds: ["/talker"] },
      { name: "/lonely", publisherIds: ["/talker"] },
    ],
    subscribedTopics: [{ name: "/a", subscriberIds: ["/listener"] }],
  });
  const labels = page.getByRole("group", { name: "Graph", exact: true }).locator("text");
  await expect(labels).toHaveText(["/talker", "/a", "/lonely", "/listener"]);
  await button(page, "Show topics with only one end").click();
  await expect(labels).toHaveText(["/talker", "/a", "/listener"]);
});

test("Teleop stops on release and on loss of focus, and does not resume by itself", async ({
  launch,
}) => {
  let robot = await startRobot();
  const config = { topic: "/cmd_vel", publishRate: 20, upButton: { field: "linear-x", value: 2 } };
  const app = await launch({
    open: robot.url,
    layout: layoutOf({ "Teleop!1": config, "Parameters!1": {} }),
  });
  const { keyboard, mouse } = app.page;
  const pad = app.page.getByRole("group", { name: "Drive" });
  const commands = () =>
    robot.heard
      .filter(([kind]) => kind === "publish")
      .map(([, , { linear, angular }]) => (linear.x === 2 ? "F" : angular.z > 0 ? "L" : "0"))
      .join("");
  await expect(button(pad, "Up")).toHaveAttribute("aria-disabled", "false");

  await button(pad, "Up").hover();
  await mouse.down();
  await expect.poll(commands).toMatch(/^F{3,}$/);
  await mouse.up();
  await expect.poll(commands).toMatch(/^F+0$/);

  await keyboard.down("ArrowLeft");
  await expect.poll(commands).toMatch(/^F+0L+$/);
  await app.page.getByRole("searchbox", { name: "Search parameters" }).focus();
  await expect.poll(commands).toMatch(/^F+0L+0$/);
  await keyboard.up("ArrowLeft");

  await pad.focus();
  await keyboard.down("w");
  await expect.poll(commands).toMatch(/^F+0L+0F+$/);
  await robot.stop();
  robot = await startRobot({ port: robot.port });
  await expect.poll(() => robot.heard).toEqual([["advertise", "/cmd_vel"]]);
  await expect(button(pad, "Up")).toHaveAttribute("aria-disabled", "false");
  // The key is still down, and repeats.
  await keyboard.down("w");
  await keyboard.press("a");
  await expect.poll(commands).toMatch(/^L+0$/);
});

test("the timeline pauses and seeks a recording that sightline serve plays", async ({
  launch,
  folder,
}) => {
  const path = await writeMcap(join(folder, "long.mcap"), {
    "/a": { messages: atRate(1, 600, (count) => ({ count })) },
  });
  const server = spawn(process.execPath, [
    join(ROOT, "bin/sightline"),
    "serve",
    path,
    "--port=0",
    "--loop",
  ]);
  try {
    const [url] = /ws:\S+/.exec((await once(server.stdout, "data"))[0]);
    const app = await launch({
      open: url,
      layout: layoutOf({ "RawMessages!1": { topicPath: "/a" } }),
    });
    await valueIn(app, "count").toBeGreaterThanOrEqual(0);
    await expect(app.page.getByText("/ 9:59.000")).toBeVisible();
    await button(app.page, "Pause").click();
    await expect(button(app.page, "Play")).toBeVisible();
    for (const seconds of [50, 20]) {
      await app.seek(seconds + 0.5);
      await valueIn(app, "count").toBe(seconds);
    }
    await button(app.page, "Play").click();
    await valueIn(app, "count").toBeGreaterThan(20);
    await app.time.fill("9:57");
    await app.time.press("Enter");
    await valueIn(app, "count").toBeGreaterThan(596);
    await valueIn(app, "count").toBeLessThan(20);
  } finally {
    server.kill();
  }
});

test("talks to ROS 1 through a process of its own", async ({ launch }) => {
  const ros = await startRosRobot();
  try {
    const publish = { topicName: "/in", datatype: "std_msgs/String", value: '{"data": "hello"}' };
    const app = await launch({
      open: ros.address,
      layout: layoutOf({ "RawMessages!1": { topicPath: "/out" }, "Publish!1": publish }),
    });
    await expect(app.panel("Raw Messages")).toContainText("ready");
    // ROS drops what is published before the subscriber has connected.
    await expect(async () => {
      await button(app.page, "Publish").click();
      await expect(app.panel("Raw Messages")).toContainText("HELLO!", { timeout: 1000 });
    }).toPass();

    const processes = () =>
      app.electron.evaluate(
        ({ app }) => app.getAppMetrics().filter(({ name }) => name === "Sightline sockets").length,
      );
    expect(await processes()).toBe(1);
    await app.menu(ros.address, "Disconnect");
    await expect.poll(processes).toBe(0);
  } finally {
    await ros.stop();
  }
});
