import { parseLiveAddress } from "./address";
import { FoxgloveLink } from "./foxglove/link";
import { SUBPROTOCOLS } from "./foxglove/wire";
import type { OpenLink } from "./link";
import { RosbridgeLink } from "./rosbridge/link";
import type { CreateSocket } from "./socket";

/** What differs between a worker and Node. */
export interface Transports {
  readonly createSocket: CreateSocket;
  /** Needs TCP, which the engine does not have. */
  readonly ros1?: (masterUrl: string) => OpenLink;
}

export function linkTo(address: string, { createSocket, ros1 }: Transports): OpenLink {
  const { protocol, url } = parseLiveAddress(address);
  if (protocol === "foxglove")
    return (listener) => new FoxgloveLink(createSocket(url, SUBPROTOCOLS), listener);
  if (protocol === "rosbridge")
    return (listener) => new RosbridgeLink(createSocket(url, []), listener);
  if (!ros1) throw new Error(`Cannot connect to ${address}: native ROS 1 is not available here`);
  return ros1(url);
}
