import * as z from "zod";

import type { Service } from "../../../extensions-sdk/api/live";
import type { RosVersion } from "../../codecs/ros/msg-text";
import { typedefsSchema, typeFromTypedefs } from "./types";

const texts = z.array(z.string());
const topicsSchema = z.object({
  topics: texts,
  types: texts,
  typedefs_full_text: texts.optional(),
});

export interface TopicListing {
  readonly topic: string;
  readonly type: string;
  /** Absent where rosapi is too old to give it. */
  readonly definition?: string;
}

/** What the rosapi node can tell of the robot, which rosbridge itself cannot. */
export class Rosapi {
  readonly #call: (service: string, args: object) => Promise<unknown>;
  #services = new Map<string, Service>();

  constructor(call: (service: string, args: object) => Promise<unknown>) {
    this.#call = (service, args) => call(`/rosapi/${service}`, args);
  }

  /** Rejects where rosapi is not running. */
  async topics(): Promise<TopicListing[]> {
    const answer = await this.#call("topics_and_raw_types", {}).catch(() =>
      this.#call("topics", {}),
    );
    const { topics, types, typedefs_full_text: definitions } = topicsSchema.parse(answer);
    return topics.map((topic, at) => ({
      topic,
      type: types[at] ?? "",
      definition: definitions?.[at],
    }));
  }

  /** Each is asked about once. */
  async services(version: RosVersion): Promise<Service[]> {
    const { services: names } = z
      .object({ services: texts })
      .parse(await this.#call("services", {}));
    const services = new Map<string, Service>();
    for (const name of names.filter((each) => !each.startsWith("/rosapi/")))
      services.set(name, this.#services.get(name) ?? (await this.#describe(name, version)));
    this.#services = services;
    return [...services.values()];
  }

  async #describe(name: string, version: RosVersion): Promise<Service> {
    let schemaName = "";
    try {
      const answer = await this.#call("service_type", { service: name });
      schemaName = z.object({ type: z.string() }).parse(answer).type;
      const details = await this.#call("service_request_details", { type: schemaName });
      return {
        name,
        schemaName,
        requestType: typeFromTypedefs(typedefsSchema.parse(details), version),
      };
    } catch {
      // It can still be called, without a template.
      return { name, schemaName };
    }
  }
}
