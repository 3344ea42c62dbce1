import { unionOf } from "../util/sets";

/** A subscription outlasts its last user by this, so a panel that starts again leaves no gap. */
const LINGER_MS = 1000;

export type Demand = ReadonlySet<number> | "all";

/** Which channels of a live source are in use, and by whom. */
export class Demands {
  readonly #byUser = new Map<object, Demand>();
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** `undefined` ends the user's demand. */
  set(user: object, demand: Demand | undefined): void {
    const before = this.#byUser.get(user);
    if (before) this.#linger(before);
    if (demand) this.#byUser.set(user, demand);
    else this.#byUser.delete(user);
    this.#onChange();
  }

  /** Gives a test of whether anyone wants a channel, as things stand now. */
  wanted(): (channelId: number) => boolean {
    const demands = [...this.#byUser.values()];
    if (demands.includes("all")) return () => true;
    const ids = unionOf(demands.filter((each) => each !== "all"));
    return (channelId) => ids.has(channelId);
  }

  #linger(demand: Demand): void {
    const standIn = {};
    this.#byUser.set(standIn, demand);
    setTimeout(() => {
      this.#byUser.delete(standIn);
      this.#onChange();
    }, LINGER_MS);
  }
}
