import { needsSocketProcess } from "../../engine/live/address";
import { moving } from "../../engine/rpc/rpc";
import { Notifier } from "../../engine/util/async";
import { PORT_CHANNEL } from "../../preload/bridge";
import { openSource } from "./source";

/** Main sends a port for each socket process. */
const ports: MessagePort[] = [];
const portArrived = new Notifier();
addEventListener("message", (event) => {
  if (event.source !== window || event.data !== PORT_CHANNEL) return;
  ports.push(...event.ports);
  portArrived.notify();
});

export async function connectTo(address: string): Promise<boolean> {
  if (!needsSocketProcess(address)) return await openSource(address, { kind: "live", address });
  await portArrived.until(() => ports.length > 0);
  const bridge = ports.shift()!;
  return await openSource(address, moving({ kind: "live", address, bridge }, bridge));
}
