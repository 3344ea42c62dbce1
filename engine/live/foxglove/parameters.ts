import type { ParameterValue } from "@foxglove/extension";

import { stringifyExact } from "../../codecs/encode/json";
import type { ParameterValues } from "../link";
import type { ServerMessage } from "./server-messages";
import { parameterFromWire, parameterToWire, type WireParameter } from "./wire";

/** Servers announce changes only to parameters that are known, so new ones have to be looked for. */
const LIST_EVERY_MS = 15_000;
const WHOLE_LIST = "all";

/** Keeps a copy of the server's parameters. */
export class ParameterMirror {
  readonly #send: (message: object) => void;
  readonly #onChange: (parameters: ParameterValues) => void;
  readonly #subscribed = new Set<string>();
  #known = new Map<string, WireParameter>();
  #canSubscribe = false;
  #listing: ReturnType<typeof setInterval> | undefined;

  constructor(send: (message: object) => void, onChange: (parameters: ParameterValues) => void) {
    this.#send = send;
    this.#onChange = onChange;
  }

  start(canSubscribe: boolean): void {
    this.stop();
    this.#canSubscribe = canSubscribe;
    const list = () => this.#send({ op: "getParameters", parameterNames: [], id: WHOLE_LIST });
    this.#listing = setInterval(list, LIST_EVERY_MS);
    list();
  }

  stop(): void {
    clearInterval(this.#listing);
  }

  /** The copy changes when the server answers, so it never shows a value that was refused. */
  set(name: string, value: ParameterValue): void {
    const parameters = [parameterToWire(name, value, this.#known.get(name))];
    this.#send({ op: "setParameters", parameters, id: "set" });
  }

  receive({ parameters, id }: ServerMessage<"parameterValues">): void {
    const before = this.#known;
    this.#known = new Map(id === WHOLE_LIST ? [] : before);
    for (const parameter of parameters) {
      if (parameter.value == null) this.#known.delete(parameter.name);
      else this.#known.set(parameter.name, parameter);
    }
    const parameterNames = [...this.#known.keys()].filter((name) => !this.#subscribed.has(name));
    if (this.#canSubscribe && parameterNames.length > 0) {
      for (const name of parameterNames) this.#subscribed.add(name);
      this.#send({ op: "subscribeParameterUpdates", parameterNames });
    }
    if (before.size > 0 && stringifyExact([...before]) === stringifyExact([...this.#known])) return;
    this.#onChange(new Map([...this.#known].map(([name, it]) => [name, parameterFromWire(it)])));
  }
}
