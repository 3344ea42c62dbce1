import type { RobotCapabilities } from "../../../engine/live/robot";
import type { Connection } from "../../../engine/rpc/rpc";
import type { PanelExtensionContext } from "../../../extensions-sdk/api";
import type { PanelHost } from "./protocol";

type RobotMethods = Pick<
  PanelExtensionContext,
  "advertise" | "unadvertise" | "publish" | "callService"
>;

/** The context's methods for acting on a robot. Those that the source cannot serve are absent. */
export function robotMethods(host: Connection<PanelHost>, can: RobotCapabilities): RobotMethods {
  const advertised = new Set<string>();
  const publishing: RobotMethods = {
    advertise(topic, schemaName, options) {
      host.tell.advertise(topic, schemaName, options);
      advertised.add(topic);
    },
    unadvertise(topic) {
      if (advertised.delete(topic)) host.tell.unadvertise(topic);
    },
    publish(topic, message) {
      if (!advertised.has(topic)) throw new Error(`Cannot publish on ${topic}: advertise it first`);
      host.tell.publish(topic, message);
    },
  };
  return {
    ...(can.publish && publishing),
    ...(can.services && { callService: host.call.callService }),
  };
}
