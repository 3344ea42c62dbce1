import { quoteText, quoteTopic } from "../../../engine/paths/parse";
import { fromTime, toSeconds, type Nanos } from "../../../engine/time";
import { getField, isList } from "../../../engine/util/values";
import type { Time } from "../../../extensions-sdk/api";

export const LEVEL_NAMES = ["OK", "WARN", "ERROR", "STALE"];
const STALE = 3;

export interface Status {
  /** As Foxglove's layouts pin it. */
  readonly id: string;
  readonly hardwareId: string;
  readonly name: string;
  readonly level: number;
  readonly message: string;
  readonly values: readonly { readonly key: string; readonly value: string }[];
  readonly time: Nanos;
}

const listIn = (record: unknown, name: string) => {
  const list = getField(record, name);
  return isList(list) ? [...list] : [];
};
const textIn = (record: unknown, name: string) => {
  const text = getField(record, name);
  return typeof text === "string" ? text : "";
};

export const titleOf = ({ hardwareId, name }: Status) =>
  [hardwareId, name].filter(Boolean).join(": ");

/** Each component's latest status. Several nodes share a topic, so one message is not the whole. */
export class Statuses {
  readonly #byId = new Map<string, Status>();

  add({ message, receiveTime }: { message: unknown; receiveTime: Time }): void {
    const time = fromTime(receiveTime);
    for (const status of listIn(message, "status")) {
      const [hardwareId, name] = [textIn(status, "hardware_id"), textIn(status, "name")];
      const id = `|${hardwareId.replace(/^\//, "")}|${name}|`;
      if (time < (this.#byId.get(id)?.time ?? time)) continue;
      const level = Number(getField(status, "level"));
      this.#byId.set(id, {
        ...{ id, hardwareId, name, time },
        level: level in LEVEL_NAMES ? level : STALE,
        message: textIn(status, "message"),
        values: listIn(status, "values").map((pair) => ({
          key: textIn(pair, "key"),
          value: textIn(pair, "value"),
        })),
      });
    }
  }

  /** By title. Those that have been silent for too long are stale. */
  at(now: Nanos, secondsUntilStale: number): Status[] {
    return [...this.#byId.values()]
      .map((status) =>
        toSeconds(now - status.time) > secondsUntilStale ? { ...status, level: STALE } : status,
      )
      .sort((a, b) => titleOf(a).localeCompare(titleOf(b)));
  }
}

/** The message path of one of a component's values. */
export function pathOfValue(topic: string, { hardwareId, name }: Status, key: string): string {
  const status = `status[:]{hardware_id==${quoteText(hardwareId)}}{name==${quoteText(name)}}`;
  return `${quoteTopic(topic)}.${status}.values[:]{key==${quoteText(key)}}.value`;
}
