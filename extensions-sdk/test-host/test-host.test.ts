// @vitest-environment happy-dom
import { expect, onTestFinished, test, vi } from "vitest";

import { activate as serviceCaller } from "../examples/service-caller/src";
import { activate as speedometer } from "../examples/speedometer/src";
import { startPanel } from ".";

async function start(...args) {
  const panel = await startPanel(...args);
  onTestFinished(() => panel.close());
  return panel;
}
const shows = (panel, text) =>
  vi.waitFor(() => expect(panel.element.querySelector("output").textContent).toBe(text), 10_000);
const odometry = (time, x) => ({ time, message: { twist: { twist: { linear: { x } } } } });

test("the speedometer follows playback and its settings", async () => {
  const panel = await start(speedometer, {
    topics: {
      "/odom": { messages: [odometry(1, 2), odometry(2, 2.5)] },
      "/other": { messages: [odometry(0, 9)] },
    },
  });
  await shows(panel, "No odometry");
  await panel.playTo(2);
  await shows(panel, "2.5 m/s");
  expect(panel.element.querySelector(".needle").style.transform).toBe("rotate(90deg)");
  await panel.seek(0.5);
  await shows(panel, "No odometry");

  await panel.sendSettingsAction({
    action: "update",
    payload: { path: ["general", "topic"], input: "string", value: "/other" },
  });
  await shows(panel, "9.0 m/s");
  expect([panel.savedState, panel.settings.nodes.general.fields.topic.value]).toEqual([
    { topic: "/other", topSpeed: 5 },
    "/other",
  ]);
  expect(panel.problems).toEqual([]);
});

test("the service caller needs a robot, and shows its answer", async () => {
  expect((await start(serviceCaller)).element.querySelector("button").disabled).toBe(true);
  const panel = await start(serviceCaller, {
    robot: { services: { "/reset": () => ({ success: true }) } },
  });
  panel.element.querySelector("button").click();
  await shows(panel, '{"success":true}');
});

test("what a panel publishes, sets and throws is recorded", async () => {
  const initPanel = (context) => {
    context.advertise("/stop", "std_msgs/Bool");
    context.publish("/stop", { data: true });
    context.setDefaultPanelTitle("Stop");
    context.watch("variables");
    context.onRender = ({ variables }, done) => {
      if (variables.get("armed")) throw new Error("too late");
      done();
    };
  };
  const panel = await start((extension) => extension.registerPanel({ name: "Stop", initPanel }), {
    robot: {},
  });
  await panel.setVariable("armed", true);
  await vi.waitFor(() =>
    expect(panel).toMatchObject({
      title: "Stop",
      published: [{ topic: "/stop", message: { data: true } }],
      problems: ["It failed while rendering: too late"],
    }),
  );
});
