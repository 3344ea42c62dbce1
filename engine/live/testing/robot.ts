import { once } from "node:events";
import { createRequire } from "node:module";

import { WebSocketServer } from "ws";

// Node cannot see this package's exports from a module.
export const { FoxgloveServer, FoxgloveClient } = createRequire(import.meta.url)(
  "@foxglove/ws-protocol",
);

const ALL_CAPABILITIES = [
  "clientPublish",
  "services",
  "parameters",
  "parametersSubscribe",
  "connectionGraph",
  "assets",
];

const json = (value) => Buffer.from(JSON.stringify(value));
const parse = (data) =>
  JSON.parse(Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString());

const numberSchema = (...names) =>
  JSON.stringify({
    type: "object",
    properties: Object.fromEntries(names.map((name) => [name, { type: "number" }])),
  });

/**
 * The npm package's server on loopback, as a robot with a service `/add` and some parameters.
 * `heard` lists all that clients have done to it.
 */
export async function startRobot({ port = 0, protocol, ...options } = {}) {
  const server = new FoxgloveServer({
    name: "robot",
    capabilities: ALL_CAPABILITIES,
    supportedEncodings: ["json"],
    sessionId: "first",
    ...options,
  });
  const sockets = new WebSocketServer({
    host: "127.0.0.1",
    port,
    handleProtocols: (offered) =>
      protocol ? offered.has(protocol) && protocol : server.handleProtocols(offered),
  });
  sockets.on("connection", (socket) => server.handleConnection(socket, "client"));
  await once(sockets, "listening");

  const heard = [];
  const subscribed = new Set();
  const parameters = new Map([
    ["/gain", { name: "/gain", value: 2, type: "float64" }],
    ["/name", { name: "/name", value: "rover" }],
  ]);
  const part = (...names) => ({
    encoding: "json",
    schemaName: "Add",
    schemaEncoding: "jsonschema",
    schema: numberSchema(...names),
  });
  const adder = options.capabilities?.includes("services") !== false && {
    id: server.addService({
      name: "/add",
      type: "Add",
      request: part("a", "b"),
      response: part("sum"),
    }),
  };

  server.on("error", () => undefined);
  server.on("subscribe", (id) => subscribed.add(id));
  server.on("unsubscribe", (id) => subscribed.delete(id));
  server.on("advertise", ({ topic }) => heard.push(["advertise", topic]));
  server.on("unadvertise", () => heard.push(["unadvertise"]));
  server.on("message", ({ channel, data }) =>
    heard.push(["publish", channel.topic, channel.encoding === "json" ? parse(data) : data]),
  );
  server.on("serviceCallRequest", (call, client) => {
    if (call.serviceId !== adder.id) return;
    const { a, b } = parse(call.data);
    heard.push(["call", a, b]);
    if (a >= 0) server.sendServiceCallResponse({ ...call, data: json({ sum: a + b }) }, client);
    else {
      const { serviceId, callId } = call;
      const failure = { op: "serviceCallFailure", serviceId, callId, message: "a is negative" };
      server.sendServiceCallFailure(failure, client);
    }
  });
  server.on("getParameters", ({ id }, client) =>
    server.publishParameterValues([...parameters.values()], id, client),
  );
  server.on("setParameters", (request, client) => {
    for (const each of request.parameters) parameters.set(each.name, each);
    heard.push(["set", ...request.parameters]);
    server.publishParameterValues(request.parameters, request.id, client);
  });

  const { port: boundPort } = sockets.address();
  return {
    server,
    heard,
    subscribed,
    port: boundPort,
    url: `ws://127.0.0.1:${boundPort}`,
    /** A JSON topic with a number `value`. */
    topic(topic) {
      const wire = { topic, encoding: "json", schemaName: "Value", schema: numberSchema("value") };
      const id = server.addChannel(wire);
      const send = (seconds, value) =>
        server.sendMessage(id, BigInt(Math.round(seconds * 1e9)), json({ value }));
      return { id, wire, send, isSubscribed: () => subscribed.has(id) };
    },
    /** Sends what the package cannot: an object as JSON, or anything else as it is. */
    sendRaw(frame) {
      const isObject = frame.constructor === Object;
      for (const socket of sockets.clients) socket.send(isObject ? JSON.stringify(frame) : frame);
    },
    async stop() {
      for (const socket of sockets.clients) socket.terminate();
      await new Promise((resolve) => sockets.close(resolve));
    },
  };
}
