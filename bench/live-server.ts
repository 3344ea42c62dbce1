// The `flood` workload as a robot. It starts once every topic has a subscriber.
import { fromSeconds } from "../engine/time";
import { encodeText } from "../engine/util/bytes";
import { sleep } from "../engine/util/async";
import { TelemetryServer } from "../telemetry/server/server";
import { imuStream } from "./workloads/imu";

const [TOPICS, RATE] = [300, 100];
const seconds = Number(process.argv[2]);
const now = () => (performance.timeOrigin + performance.now()) / 1000;

const server = await TelemetryServer.start({ port: 0, encodings: ["cdr"] });
const topics = Array.from({ length: TOPICS }, (_, n) => {
  const stream = imuStream(`/imu_${n}`, RATE, n + 1);
  const schema = {
    name: stream.type.name,
    encoding: "ros2msg",
    data: encodeText(stream.type.schema),
  };
  return { stream, channel: server.addChannel({ topic: stream.topic, encoding: "cdr", schema }) };
});
process.on("disconnect", () => process.exit());
process.send!(server.url);

while (!topics.every(({ channel }) => channel.hasSubscribers)) await sleep(100);
const began = now();
const rounds = seconds * RATE;
for (let round = 0; round < rounds; round++) {
  const elapsed = round / RATE;
  const early = began + elapsed - now();
  if (early > 0) await sleep(early * 1000);
  const time = fromSeconds(began + elapsed);
  for (const { stream, channel } of topics) channel.send(time, stream.payload(elapsed));
}
process.send!(rounds * TOPICS);
