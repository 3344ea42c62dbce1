import { once } from "node:events";

import { Encoder } from "cbor-x";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocketServer } from "ws";

import { connectSource, eventually, idsOf, problemsOf, readTopic } from "../testing/sources";

vi.setConfig({ testTimeout: 60_000 });
const cbor = new Encoder({ useRecords: false, tagUint8Array: false });

/** Written from the rosbridge v2.0 protocol document; no rosbridge is packaged to test against. */
async function startBridge(services, raw) {
  const heard = [];
  const sockets = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  sockets.on("connection", (socket) =>
    socket.on("message", (text) => {
      const request = JSON.parse(text);
      const { op, id, service, args, topic, compression } = request;
      if (op === "call_service") {
        const values = services[service]?.(args) ?? `Service ${service} does not exist`;
        socket.send(
          JSON.stringify({
            op: "service_response",
            id,
            service,
            values,
            result: service in services,
          }),
        );
      } else if (op !== "subscribe") heard.push(request);
      else if (compression === "cbor-raw")
        socket.send(cbor.encode({ op: "publish", topic, msg: { secs: 5, nsecs: 0, bytes: raw } }));
      else socket.send(JSON.stringify({ op: "publish", topic, msg: { data: 7 } }));
    }),
  );
  await once(sockets, "listening");
  onTestFinished(() => sockets.close());
  return {
    heard,
    source: await connectSource(`rosbridge+ws://127.0.0.1:${sockets.address().port}`),
  };
}

test.each([
  ["ros1", "std_msgs/", [7], { secs: 1, nsecs: 2 }],
  ["ros2", "std_msgs/msg/", [0, 1, 0, 0, 7], { sec: 1, nanosec: 2 }],
])("reads raw CBOR, publishes and calls on %s", async (profile, prefix, raw, stamp) => {
  const typedefs = [
    { type: "pkg/DoubleRequest", fieldnames: ["a"], fieldtypes: ["int32"], fieldarraylen: [-1] },
  ];
  const { source, heard } = await startBridge(
    {
      "/rosapi/topics_and_raw_types": () => ({
        topics: ["/n"],
        types: [`${prefix}UInt8`],
        typedefs_full_text: ["uint8 data"],
      }),
      "/rosapi/services": () => ({ services: ["/double", "/rosapi/topics"] }),
      "/rosapi/service_type": () => ({ type: "pkg/Double" }),
      "/rosapi/service_request_details": () => ({ typedefs }),
      "/double": ({ a }) => ({ b: a * 2 }),
    },
    Buffer.from(raw),
  );
  source.demand(source, "all");
  await eventually(() => readTopic(source, "/n")).toEqual([{ data: 7 }]);
  expect(source.info.profile).toBe(profile);

  const { robot } = source.controls.forHolder();
  await robot.advertise("/h", `${prefix}Header`);
  await robot.publish("/h", { stamp: { sec: 1, nsec: 2 } });
  await eventually(() => heard).toMatchObject([
    { op: "advertise", topic: "/h", type: `${prefix}Header` },
    { op: "publish", topic: "/h", msg: { stamp, frame_id: "" } },
  ]);

  await eventually(() => source.state.services).toMatchObject([
    { name: "/double", requestType: { fields: [{ name: "a" }] } },
  ]);
  expect(await robot.callService("/double", { a: 4 })).toEqual({ b: 8 });
  await expect(robot.callService("/none", {})).rejects.toThrow("Service /none does not exist");
});

test("falls back to JSON where rosapi gives no definitions", async () => {
  const { source } = await startBridge({
    "/rosapi/topics": () => ({ topics: ["/n"], types: ["std_msgs/UInt8"] }),
  });
  await eventually(() => idsOf(source, "/n").size).toBe(1);
  source.demand(source, "all");
  await eventually(() => readTopic(source, "/n")).toEqual([{ data: 7 }]);
});

test("says that rosapi is missing, and how to start it", async () => {
  const { source } = await startBridge({});
  await eventually(() => problemsOf(source)).toEqual([
    expect.stringContaining("without the rosapi node"),
  ]);
  expect(source.state.problems[0].hint).toContain("ros2 launch rosbridge_server");
});
