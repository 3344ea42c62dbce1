import type { FoxgloveClient } from "@foxglove/ws-protocol";

import type { Service } from "../../../extensions-sdk/api/live";
import { decodeBytes } from "../../codecs/codec";
import { createEncoder } from "../../codecs/encode";
import { createCodec } from "../../codecs/registry";
import { PendingCalls } from "../calls";
import { WRITABLE_ENCODINGS } from "../definitions";
import type { WireService } from "./server-messages";
import { schemaFromWire } from "./wire";

type Part = "request" | "response";

/** The services of one connection, and the calls to them that are in flight. */
export class Services {
  readonly calls = new PendingCalls<{ encoding: string; data: Uint8Array }, number>();
  readonly #client: FoxgloveClient;
  readonly #byName = new Map<string, { wire: WireService; listed: Service }>();
  /** Those that the server accepts. */
  encodings: readonly string[] = [];

  constructor(client: FoxgloveClient) {
    this.#client = client;
  }

  list(): Service[] {
    return Array.from(this.#byName.values(), ({ listed }) => listed);
  }

  add(wire: WireService): void {
    let requestType;
    try {
      const { encoding, schema } = this.#definition(wire, "request");
      requestType = createCodec(encoding, schema).type;
    } catch {
      // A call says why.
    }
    const listed = { name: wire.name, schemaName: wire.type, requestType };
    this.#byName.set(wire.name, { wire, listed });
  }

  remove(ids: readonly number[]): void {
    for (const [name, { wire }] of this.#byName)
      if (ids.includes(wire.id)) this.#byName.delete(name);
    this.calls.rejectAll("the server withdrew the service", (id) => ids.includes(id));
  }

  async call(name: string, request: unknown): Promise<unknown> {
    const service = this.#byName.get(name)?.wire;
    if (!service) throw new Error("the server has no such service");
    const { encoding, schema } = this.#definition(service, "request");
    const data = createEncoder(encoding, schema)(request);
    const answer = await this.calls.start(service.id, (callId) =>
      this.#client.sendServiceCallRequest({ serviceId: service.id, callId, encoding, data }),
    );
    const response = this.#definition(service, "response", answer.encoding);
    if (answer.encoding === "json" && answer.data.length === 0) return {};
    return decodeBytes(createCodec(answer.encoding, response.schema), answer.data);
  }

  /** The older form has only a schema's text, in whichever encoding the server takes. */
  #definition(service: WireService, part: Part, usedEncoding?: string) {
    const suffix = part === "request" ? "_Request" : "_Response";
    const wire = service[part] ?? {
      encoding:
        usedEncoding ?? WRITABLE_ENCODINGS.find((each) => this.encodings.includes(each)) ?? "json",
      schemaName: service.type + suffix,
      schema: service[`${part}Schema`],
    };
    return { encoding: wire.encoding, schema: schemaFromWire(wire) };
  }
}
