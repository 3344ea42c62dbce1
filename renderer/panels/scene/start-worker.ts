import { connect, type Connection } from "../../../engine/rpc/rpc";

type Methods<Api> = Record<keyof Api, (...args: never[]) => unknown>;

/** Starts a worker that `scripts/bundles.js` builds. Closing the connection ends it. */
export function startWorker<Api extends Methods<Api>>(
  name: string,
  client: object = {},
): Connection<Api> {
  const worker = new Worker(`/${name}.js`, { name });
  const { call, tell, ...connection } = connect<Api>(worker, client);
  return {
    call,
    tell,
    close() {
      connection.close();
      worker.terminate();
    },
  };
}
