import { messageOf } from "../problem";

/** The part of a MessagePort or Worker that a connection needs. */
export interface Port {
  postMessage(message: unknown, transfer: Transferable[]): void;
  onmessage: ((event: MessageEvent) => void) | null;
}

type Method = (...args: never[]) => unknown;
type Methods<Api> = Record<keyof Api, Method>;

/** An API as its caller on the other side of a port sees it. */
export type Remote<Api extends Methods<Api>> = {
  readonly [Name in keyof Api]: (
    ...args: Parameters<Api[Name]>
  ) => Promise<Awaited<ReturnType<Api[Name]>>>;
};

export interface Connection<Api extends Methods<Api>> {
  readonly call: Remote<Api>;
  /** Calls without waiting. A failure goes to the other side's `onError`. */
  readonly tell: { readonly [Name in keyof Api]: (...args: Parameters<Api[Name]>) => void };
  /** Calls in flight, and later ones, reject with `ConnectionClosed`. */
  close(): void;
}

export interface ConnectOptions {
  /** Sees every incoming call first. Gives the arguments to use, or throws to refuse it. */
  readonly guard?: (method: string, args: unknown[]) => unknown[];
  /** Called for anything that arrives, however malformed. */
  readonly onTraffic?: () => void;
  readonly onError?: (error: unknown, method: string) => void;
}

const CLOSED = "the connection was closed";

export class ConnectionClosed extends Error {
  constructor() {
    super(CLOSED);
  }
}

/** For `catch` on a call that may outlive its connection. */
export function ignoreClosed(error: unknown): void {
  if (!(error instanceof ConnectionClosed)) throw error;
}

const transfers = new WeakMap<object, Transferable[]>();

/** Marks an argument or result, so that these parts of it are moved rather than copied. */
export function moving<Value extends object>(value: Value, ...parts: Transferable[]): Value {
  transfers.set(value, parts);
  return value;
}

interface Packet {
  readonly id?: number;
  readonly method?: string;
  readonly args?: unknown[];
  readonly result?: unknown;
  readonly error?: string;
}

/** Serves the own methods of `local` over a port, and gives access to what the other end serves. */
export function connect<Api extends Methods<Api>>(
  port: Port,
  local: object,
  { guard, onTraffic, onError = console.error }: ConnectOptions = {},
): Connection<Api> {
  const pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  let nextId = 0;
  let closed = false;

  function post(packet: Packet): void {
    if (closed) return;
    const values = packet.args ?? [packet.result];
    const moved = values.flatMap((value) => transfers.get(value as object) ?? []);
    port.postMessage(packet, moved);
  }

  async function serve(id: number | undefined, method: string, args: unknown[]): Promise<void> {
    try {
      if (!Object.hasOwn(local, method)) throw new Error(`There is no method ${method}`);
      const handler = (local as Record<string, (...args: unknown[]) => unknown>)[method]!;
      const result = await handler(...(guard ? guard(method, args) : args));
      if (id !== undefined) post({ id, result });
    } catch (error) {
      if (id !== undefined) post({ id, error: messageOf(error) });
      else onError(error, method);
    }
  }

  port.onmessage = (event) => {
    onTraffic?.();
    if (closed) return;
    const { id, method, args, result, error } = (event.data ?? {}) as Packet;
    if (typeof method === "string" && Array.isArray(args)) return void serve(id, method, args);
    if (id === undefined) return;
    if (error === undefined) pending.get(id)?.resolve(result);
    else pending.get(id)?.reject(error === CLOSED ? new ConnectionClosed() : new Error(error));
    pending.delete(id);
  };

  return {
    call: methodsCalling(
      (method, args) =>
        new Promise((resolve, reject) => {
          if (closed) throw new ConnectionClosed();
          const id = nextId++;
          post({ id, method, args });
          pending.set(id, { resolve, reject });
        }),
    ) as Connection<Api>["call"],
    tell: methodsCalling((method, args) => post({ method, args })) as Connection<Api>["tell"],
    close() {
      closed = true;
      port.onmessage = null;
      if (port instanceof MessagePort) port.close();
      for (const call of pending.values()) call.reject(new ConnectionClosed());
      pending.clear();
    },
  };
}

function methodsCalling(send: (method: string, args: unknown[]) => unknown): object {
  return new Proxy(
    {},
    {
      // Having a `then` would make this look like a promise.
      get: (_target, method: string) =>
        method === "then" ? undefined : (...args: unknown[]) => send(method, args),
    },
  );
}
