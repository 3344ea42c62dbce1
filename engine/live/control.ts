import { messageOf } from "../problem";
import { Turns } from "../util/async";
import type { Definition } from "./definitions";
import type { Link } from "./link";
import type { RobotControl } from "./robot";

export interface ControlHost {
  /** Present only while connected. */
  link(): Link | undefined;
  define(schemaName: string, datatypes: unknown): Promise<Definition>;
  countDropped(count: number): void;
}

interface Publication {
  readonly schemaName: string;
  readonly options: Record<string, unknown> | undefined;
  readonly holders: Set<object>;
  /** The link that has been told of it. */
  link?: Link;
}

/** Acts on the robot for any number of holders, who share an advertisement where they agree. */
export class Controls {
  readonly #host: ControlHost;
  readonly #publications = new Map<string, Publication>();
  /** Finding a definition takes time, and nothing may overtake the advertisement that needs it. */
  readonly #turns = new Turns();

  constructor(host: ControlHost) {
    this.#host = host;
  }

  /** Tells a new link of what is advertised. A failure shows when something is published. */
  restore(): void {
    for (const topic of this.#publications.keys())
      this.#turns.take(() => this.#announce(topic)).catch(() => undefined);
  }

  /** `release` withdraws all that this holder has advertised. */
  forHolder(): { robot: RobotControl; release(): void } {
    const holder = {};
    const withdraw = (topic: string) => this.#withdraw(topic, holder);
    const robot: RobotControl = {
      advertise: (topic, schemaName, options) =>
        explaining(`advertise ${topic}`, () =>
          this.#turns.take(() => this.#advertise(topic, holder, schemaName, options)),
        ),
      unadvertise: (topic) => this.#turns.take(() => withdraw(topic)),
      publish: (topic, message) =>
        explaining(`publish on ${topic}`, async () => {
          // Taken now, so that a command is never carried over to a later connection.
          const link = this.#requireLink();
          await this.#turns.take(async () => {
            if (!this.#publications.get(topic)?.holders.has(holder))
              throw new Error("it is not advertised");
            await this.#announce(topic);
            if (link !== this.#host.link()) throw new Error("the connection was lost");
            if (!(await link.publish(topic, message))) this.#host.countDropped(1);
          });
        }),
      callService: (name, request) =>
        explaining(`call ${name}`, async () => {
          const link = this.#requireLink();
          if (!link.callService) throw new Error("this connection has no services");
          return await link.callService(name, request);
        }),
      setParameter: (name, value) =>
        explaining(`set ${name}`, async () => {
          const link = this.#requireLink();
          if (!link.setParameter) throw new Error("this connection has no parameters");
          await link.setParameter(name, value);
        }),
    };
    const release = () =>
      void this.#turns.take(() => [...this.#publications.keys()].forEach(withdraw));
    return { robot, release };
  }

  async #advertise(
    topic: string,
    holder: object,
    schemaName: string,
    options: Publication["options"],
  ): Promise<void> {
    if (this.#publications.get(topic)?.schemaName !== schemaName) this.#withdraw(topic, holder);
    const publication = this.#publications.get(topic) ?? {
      schemaName,
      options,
      holders: new Set(),
    };
    if (publication.schemaName !== schemaName)
      throw new Error(`another panel publishes ${publication.schemaName} on it`);
    publication.holders.add(holder);
    this.#publications.set(topic, publication);
    await this.#announce(topic);
  }

  async #announce(topic: string): Promise<void> {
    const publication = this.#publications.get(topic);
    const link = this.#host.link();
    if (!publication || !link || publication.link === link) return;
    const { schemaName, options } = publication;
    const definition = await this.#host.define(schemaName, options?.datatypes);
    if (link !== this.#host.link()) return;
    await link.advertise({ topic, ...definition, isLatched: options?.latching === true });
    publication.link = link;
  }

  #withdraw(topic: string, holder: object): void {
    const publication = this.#publications.get(topic);
    if (!publication?.holders.delete(holder) || publication.holders.size > 0) return;
    this.#publications.delete(topic);
    if (publication.link === this.#host.link()) publication.link?.unadvertise(topic);
  }

  #requireLink(): Link {
    const link = this.#host.link();
    if (!link) throw new Error("the robot is not connected");
    return link;
  }
}

async function explaining<Result>(what: string, act: () => Promise<Result>): Promise<Result> {
  try {
    return await act();
  } catch (error) {
    throw new Error(`Cannot ${what}: ${messageOf(error)}`, { cause: error });
  }
}
