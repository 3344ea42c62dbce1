import { expect, onTestFinished, test } from "vitest";

import {
  connectSource,
  eventually,
  problemsOf,
  readTopic,
  topicsOf,
} from "../../engine/live/testing/sources";
import { Ros1Link } from "./link";
import { startRosRobot } from "./testing/robot";

test("subscribes, publishes, and has parameters and the graph", { timeout: 90_000 }, async () => {
  const ros = await startRosRobot();
  onTestFinished(() => ros.stop());
  const ros1 = (url) => (listener) => new Ros1Link(url, listener);
  const source = await connectSource(ros.address, { ros1 });
  await eventually(() => topicsOf(source)).toEqual(["/out"]);
  source.demand(source, new Set([source.info.channels[0].id]));
  await eventually(() => readTopic(source, "/out")).toEqual([{ data: "ready" }]);
  expect(source.state.graph.subscribers.get("/in")).toEqual(["/shouter"]);
  expect(source.state.parameters.get("/suffix")).toBe("!");

  const { robot } = source.controls.forHolder();
  await robot.setParameter("/suffix", "?");
  await eventually(() => source.state.parameters.get("/suffix")).toBe("?");
  await robot.advertise("/in", "std_msgs/String", { latching: true });
  await robot.publish("/in", { data: "hello" });
  await eventually(() => readTopic(source, "/out")).toContainEqual({ data: "HELLO?" });
  expect(problemsOf(source)).toEqual([]);

  await ros.stop();
  await eventually(() => source.state.connection).toBe("reconnecting");
});
