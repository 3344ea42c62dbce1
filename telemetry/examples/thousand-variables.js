// Logs 1,000 variables at 1 kHz, to a file and to live clients at once:
//
//   node telemetry/examples/thousand-variables.js [FOLDER] [PORT]
//   sightline open ws://127.0.0.1:8765
//   sightline rotate second-run
import {
  ChannelRegistry,
  Coordinator,
  LiveSink,
  McapSink,
  TelemetryServer,
} from "sightline/telemetry";

const JOINTS = 250;
const [directory = "logs", port = "8765"] = process.argv.slice(2);

const server = await TelemetryServer.start({ name: "Thousand variables", port: Number(port) });
const file = await McapSink.open({ directory, base: "controller" });
await new Coordinator(server, { root: directory }).add(file);

const registry = new ChannelRegistry();
registry.addSink(file);
registry.addSink(new LiveSink(server));

const channel = registry.channel("controller");
const joints = Array.from({ length: JOINTS }, (_, index) => {
  const joint = { target: 0, position: 0, velocity: 0, effort: 0 };
  channel.register(`joint${index}/target`, "float64", () => joint.target);
  channel.register(`joint${index}/position`, "float64", () => joint.position);
  channel.register(`joint${index}/velocity`, "float64", () => joint.velocity);
  channel.register(`joint${index}/effort`, "float64", () => joint.effort);
  return joint;
});

const [started, startedNanos] = [performance.now(), BigInt(Date.now()) * 1_000_000n];
let steps = 0;

/** One millisecond of joints that each chase a square wave. */
function step() {
  joints.forEach((joint, index) => {
    joint.target = Math.sign(Math.sin(steps / 400 + index));
    joint.effort = 150 * (joint.target - joint.position) - 10 * joint.velocity;
    joint.velocity += joint.effort / 1000;
    joint.position += joint.velocity / 1000;
  });
  channel.takeSnapshot(startedNanos + BigInt(steps++) * 1_000_000n);
}

// Node's timers run late, so each turn makes up the steps that have fallen due: up to a limit, as
// the sockets need their turn too.
const timer = setInterval(() => {
  const due = Math.min(performance.now() - started, steps + 100);
  while (steps < due) step();
}, 1);
console.log(`Logging to ${file.path} and on ${server.url}. Ctrl+C stops`);

await new Promise((stop) => process.on("SIGINT", stop));
clearInterval(timer);
await registry.close();
await server.close();
console.log(`Took ${steps} snapshots; the file dropped ${file.dropped}`);
