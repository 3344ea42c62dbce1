import { rosType } from "../../sample/ros-type";
import { batchOf } from "../../source/batch";
import { fromSeconds } from "../../time";
import { ruleFromExpression, scanRules, secondsOf } from "..";

const encoder = new TextEncoder();
const types = new Map();

/**
 * A source of `{ts, topic, msgtype, msg}` events, as JSON. An event with `definition` (the text of a
 * `.msg` file) or `ros: true` (a standard type) is CDR. `unpacked` lists the blocks that were read.
 */
export function sourceOf(events, blockSize = 100) {
  const channels = new Map();
  const messages = events.map(({ ts, topic = "/v", msgtype = "demo/Value", msg = {}, ...how }) => {
    const typeKey = `${msgtype} ${how.definition}`;
    if ((how.ros || how.definition) && !types.has(typeKey)) {
      types.set(typeKey, rosType(msgtype, how.definition));
    }
    const type = how.ros || how.definition ? types.get(typeKey) : undefined;
    const key = `${topic} ${msgtype}`;
    const schema = type
      ? { name: type.name, encoding: "ros2msg", data: encoder.encode(type.schema) }
      : { name: msgtype, encoding: "jsonschema", data: encoder.encode("{}") };
    const encoding = type ? "cdr" : "json";
    if (!channels.has(key)) channels.set(key, { id: channels.size, topic, encoding, schema });
    const data = how.data ?? type?.serialize(msg) ?? encoder.encode(JSON.stringify(msg));
    return { channelId: channels.get(key).id, logTime: fromSeconds(ts), data };
  });

  const unpacked = [];
  async function* read({ channelIds, start }) {
    for (let index = 0; index * blockSize < messages.length; index++) {
      const wanted = messages
        .slice(index * blockSize, (index + 1) * blockSize)
        .filter(({ channelId, logTime }) => channelIds.has(channelId) && logTime >= start);
      if (wanted.length === 0) continue;
      unpacked.push(index);
      yield batchOf(wanted);
    }
  }
  const span = messages[0] && { start: messages[0].logTime, end: messages.at(-1).logTime };
  return { info: { name: "events", channels: [...channels.values()], span }, read, unpacked };
}

/** Takes expressions or rules, and events or a source. */
export async function run(rules, events) {
  const source = Array.isArray(events) ? sourceOf(events) : events;
  const list = [rules].flat().map((each) => (each.when ? each : ruleFromExpression(each)));
  const hits = [];
  const problems = [];
  for await (const progress of scanRules(source, list, ({ message }) => problems.push(message))) {
    hits.push(...progress.hits);
  }
  return { hits, problems, times: hits.map(({ time }) => secondsOf(time)) };
}

/** Log events from a script such as `A@1, send 2@3.5`. */
export function logs(script) {
  return script.split(", ").map((entry) => {
    const [message, ts] = entry.split("@");
    return { ts: Number(ts), topic: "/log", msgtype: "foxglove.Log", msg: { level: 2, message } };
  });
}
