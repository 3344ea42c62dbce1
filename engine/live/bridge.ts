// A link whose sockets are in another process, behind a port.
import type { ParameterValue } from "@foxglove/extension";
import * as z from "zod";

import { guardWith, type ArgumentSchemas } from "../rpc/guard";
import { connect, type Port } from "../rpc/rpc";
import type { Advertisement, Link, LinkListener, OpenLink } from "./link";

/** All that the port allows. The address is not among it: the far side was given that. */
interface BridgeApi {
  /** Closes the last link. Events carry the number of the attempt that they belong to. */
  open(attempt: number): void;
  close(): void;
  subscribe(channelId: number): void;
  unsubscribe(channelId: number): void;
  advertise(advertisement: Advertisement): Promise<void>;
  unadvertise(topic: string): void;
  publish(topic: string, message: unknown): Promise<boolean>;
  setParameter(name: string, value: ParameterValue): Promise<void>;
}

interface BridgeClient {
  event(attempt: number, name: keyof LinkListener, args: unknown[]): void;
}

const text = z.string();
const schema = z.object({ name: text, encoding: text, data: z.instanceof(Uint8Array) });
const SCHEMAS: ArgumentSchemas<BridgeApi> = {
  open: z.tuple([z.int()]),
  close: z.tuple([]),
  subscribe: z.tuple([z.int()]),
  unsubscribe: z.tuple([z.int()]),
  advertise: z.tuple([z.object({ topic: text, encoding: text, schema, isLatched: z.boolean() })]),
  unadvertise: z.tuple([text]),
  publish: z.tuple([text, z.unknown()]),
  setParameter: z.tuple([text, z.custom<ParameterValue>()]),
};

/** Gives the function that closes the present link. */
export function serveLinks(port: Port, open: OpenLink): () => void {
  let link: Link | undefined;
  const api: BridgeApi = {
    open(attempt) {
      api.close();
      const forward =
        (_target: object, name: keyof LinkListener) =>
        (...args: unknown[]) =>
          tell.event(attempt, name, args);
      link = open(new Proxy({}, { get: forward }) as LinkListener);
    },
    close() {
      link?.close();
      link = undefined;
    },
    subscribe: (id) => link?.subscribe(id),
    unsubscribe: (id) => link?.unsubscribe(id),
    advertise: async (advertisement) => await link?.advertise(advertisement),
    unadvertise: (topic) => link?.unadvertise(topic),
    publish: async (topic, message) => (await link?.publish(topic, message)) ?? false,
    setParameter: async (name, value) => await link?.setParameter?.(name, value),
  };
  const { tell } = connect<BridgeClient>(port, api, { guard: guardWith(SCHEMAS) });
  return () => api.close();
}

export function linksOver(port: Port): OpenLink {
  let attempt = 0;
  let listener: LinkListener | undefined;
  const { call, tell } = connect<BridgeApi>(port, {
    event(of, name, args) {
      if (of === attempt) (listener?.[name] as (...args: unknown[]) => void)(...args);
    },
  } satisfies BridgeClient);
  return (next) => {
    listener = next;
    tell.open(++attempt);
    const { subscribe, unsubscribe, unadvertise, close } = tell;
    const { advertise, publish, setParameter } = call;
    return { subscribe, unsubscribe, unadvertise, close, advertise, publish, setParameter };
  };
}
