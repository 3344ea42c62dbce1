import type { ParameterValue } from "@foxglove/extension";

import {
  parameterFromWire,
  parameterToWire,
  type WireParameter,
} from "../../engine/live/foxglove/wire";
import { messageOf } from "../../engine/problem";
import type { ClientMessage } from "./frames";
import type { ServerOptions } from "./options";
import type { Peer } from "./peer";

/** The server's parameters. Clients can change those that exist, and add none. */
export class ParameterTable {
  readonly #options: ServerOptions;
  readonly #values = new Map<string, WireParameter>();
  readonly #followers = new Map<Peer, Set<string>>();

  constructor(options: ServerOptions) {
    this.#options = options;
    for (const [name, value] of Object.entries(options.parameters ?? {})) this.set(name, value);
  }

  get(name: string): ParameterValue {
    const parameter = this.#values.get(name);
    return parameter && parameterFromWire(parameter);
  }

  /** `undefined` removes it. */
  set(name: string, value: ParameterValue): void {
    const parameter = parameterToWire(name, value, this.#values.get(name));
    if (value === undefined) this.#values.delete(name);
    else this.#values.set(name, parameter);
    for (const [peer, names] of this.#followers)
      if (names.has(name)) peer.send({ op: "parameterValues", parameters: [parameter] });
  }

  /** No names means all. */
  answer(peer: Peer, names: readonly string[], id: string | undefined): void {
    const parameters = this.#known(names).map((name) => this.#values.get(name));
    peer.send({ op: "parameterValues", parameters, id });
  }

  async change(peer: Peer, { parameters, id }: ClientMessage<"setParameters">): Promise<void> {
    for (const parameter of parameters) {
      const { name } = parameter;
      try {
        if (!this.#values.has(name)) throw new Error("there is no such parameter");
        const value = parameterFromWire(parameter);
        await this.#options.onSetParameter?.(name, value, peer);
        this.set(name, value);
      } catch (error) {
        peer.sendStatus("error", `${name} was not set: ${messageOf(error)}`);
      }
    }
    const names = parameters.map(({ name }) => name);
    if (id !== undefined) this.answer(peer, names, id);
  }

  follow(peer: Peer, names: readonly string[], isFollowed: boolean): void {
    if (!this.#followers.has(peer)) {
      this.#followers.set(peer, new Set());
      peer.signal.addEventListener("abort", () => this.#followers.delete(peer));
    }
    for (const name of this.#known(names))
      this.#followers.get(peer)![isFollowed ? "add" : "delete"](name);
  }

  #known(names: readonly string[]): string[] {
    const values = this.#values;
    return names.length > 0 ? names.filter((name) => values.has(name)) : [...values.keys()];
  }
}
