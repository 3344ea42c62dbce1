import { expect } from "./helpers/app";
import { connect, useRobots } from "./helpers/live";
import { inBothPlaces, test } from "./helpers/probe";

const startRobot = useRobots(test);
const METHODS = ["advertise", "unadvertise", "publish", "callService"];
const pollMethods = (probe) =>
  probe.poll(({ context }, names) => names.filter((name) => context[name] !== undefined), METHODS);
const question = (app) => app.notice("wants to control the robot");

inBothPlaces(() => {
  test("a panel can control a robot as far as the server lets it", async ({ start, place }) => {
    const { app, probe } = await start();
    await pollMethods(probe).toEqual([]);
    const robot = await startRobot();
    await connect(app, robot.url);
    await pollMethods(probe).toEqual(METHODS);

    await expect(probe.run(({ context }) => context.publish("/cmd", {}))).rejects.toThrow(
      "advertise it first",
    );
    await probe.run(({ context }) => context.advertise("/cmd", "Command"));
    if (place === "sandbox") await question(app).getByRole("button", { name: "Allow" }).click();
    await expect.poll(() => robot.heard).toEqual([["advertise", "/cmd"]]);
    await probe.run(({ context }) => context.publish("/cmd", { speed: 1 }));
    await expect.poll(() => robot.heard.at(-1)).toEqual(["publish", "/cmd", { speed: 1 }]);

    const add = (a) => probe.run(({ context }, a) => context.callService("/add", { a, b: 3 }), a);
    expect(await add(2)).toEqual({ sum: 5 });
    await expect(add(-1)).rejects.toThrow("Cannot call /add: a is negative");

    await probe.watch("parameters");
    const gain = () => probe.poll(({ state }) => state?.parameters?.get("/gain"));
    await gain().toBe(2);
    await probe.run(({ context }) => context.setParameter("/gain", 1));
    await gain().toBe(1);
    expect(robot.heard.at(-1)).toEqual(["set", { name: "/gain", value: 1, type: "float64" }]);

    await robot.stop();
    const lesser = await startRobot({ port: robot.port, capabilities: ["clientPublish"] });
    await pollMethods(probe).toEqual(["advertise", "unadvertise", "publish"]);

    await probe.run(({ context }) => context.advertise("/last", "Command"));
    await expect.poll(() => lesser.heard.at(-1)).toEqual(["advertise", "/last"]);
    await app.page.keyboard.press("Control+k");
    await app.page.keyboard.type("New layout");
    await app.page.keyboard.press("Enter");
    const count = (kind) => lesser.heard.filter(([each]) => each === kind).length;
    await expect.poll(() => count("advertise") - count("unadvertise")).toBe(0);
  });
});

test("an extension reaches the robot only while the user allows it", async ({ start }) => {
  const { app, probe } = await start();
  const robot = await startRobot();
  await connect(app, robot.url);
  await pollMethods(probe).toEqual(METHODS);

  /** Calls are answered in order, so all have been dealt with when the service call has. */
  const tryEverything = () =>
    probe.run(({ context }) => {
      context.advertise("/cmd", "Command");
      context.publish("/cmd", { speed: 1 });
      context.setParameter("/gain", 9);
      return context.callService("/add", { a: 1, b: 1 }).catch(({ message }) => message);
    });
  const first = tryEverything();
  await expect(question(app)).toBeVisible();
  expect(robot.heard).toEqual([]);
  await question(app).getByRole("button", { name: "Deny" }).click();
  expect(await first).toContain("not allowed");
  expect(await tryEverything()).toContain("not allowed");
  await expect(question(app)).toHaveCount(0);
  expect(robot.heard).toEqual([]);

  // The switch would also end the extension's process, which Playwright takes for a crash.
  await (await app.sidebar("Extensions")).getByRole("button", { name: "Details" }).click();
  async function setAllowed(granted) {
    const args = [{ subject: "test.probe", permission: "robot", granted }];
    await app.page.evaluate(
      (args) => window.sightlineBridge.send({ method: "decidePermission", args }),
      args,
    );
    const toggle = app.page.getByRole("switch", { name: "Control the robot" });
    await expect(toggle).toBeChecked({ checked: granted });
  }
  await setAllowed(true);
  expect(await tryEverything()).toEqual({ sum: 2 });
  const kinds = () => robot.heard.map(([kind]) => kind).sort();
  await expect.poll(kinds).toEqual(["advertise", "call", "publish", "set"]);

  await setAllowed(false);
  expect(await tryEverything()).toContain("not allowed");
  await probe.run(({ context }) => context.unadvertise("/cmd"));
  await expect.poll(kinds).toEqual(["advertise", "call", "publish", "set", "unadvertise"]);
});
