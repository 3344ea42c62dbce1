export type LiveProtocol = "foxglove" | "rosbridge" | "ros1";

export interface LiveAddress {
  readonly protocol: LiveProtocol;
  /** What is connected to: a WebSocket, or the HTTP address of a ROS master. */
  readonly url: string;
}

const LIVE_SCHEME = /^(?:(?:rosbridge\+)?wss?|ros1):\/\//i;
const MASTER_PORT = 11311;

export const isLiveAddress = (input: string) => LIVE_SCHEME.test(input);

/** Takes `ws[s]://…`, `rosbridge+ws[s]://…` and `ros1://…`. */
export function parseLiveAddress(address: string): LiveAddress {
  const url = address.replace(/^rosbridge\+/i, "").replace(/^ros1:/i, "http:");
  if (!isLiveAddress(address) || !URL.canParse(url) || url.includes("#"))
    throw new Error(`Cannot connect to ${address}: it is not an address like ws://robot:8765`);
  if (!/^ros1:/i.test(address))
    return { protocol: url === address ? "foxglove" : "rosbridge", url };
  const { hostname, port } = new URL(url);
  return { protocol: "ros1", url: `http://${hostname}:${port || MASTER_PORT}/` };
}

/** Whether the app keeps its sockets in a process of their own. Chromium knows which TLS to trust. */
export const needsSocketProcess = (address: string) =>
  !/^wss:/i.test(parseLiveAddress(address).url);
