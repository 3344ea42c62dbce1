import { RosFollowerClient, RosNode, TcpConnection } from "@foxglove/ros1";
import { TcpSocketNode } from "@foxglove/ros1/nodejs";

const PROBE_MS = 3000;

/** A publisher's connection header. The master knows a topic's type, but only this its fields. */
export async function probeTopic(node: RosNode, topic: string, publisher: string) {
  let connection: TcpConnection | undefined;
  let timeout: NodeJS.Timeout | undefined;
  async function ask(): Promise<Map<string, string>> {
    const [, , uri] = await node.rosMasterClient.lookupNode(node.name, publisher);
    const follower = new RosFollowerClient(uri as string);
    const { address, port } = await RosNode.RequestTopic(node.name, topic, follower);
    const request = { topic, callerid: node.name, type: "*", md5sum: "*" };
    const socket = await TcpSocketNode.Create({ host: address, port });
    if (!timeout) throw new Error("it answered too late");
    const opened = new TcpConnection(socket, address, port, new Map(Object.entries(request)));
    connection = opened;
    return await new Promise((resolve, reject) => {
      opened.on("header", resolve).on("error", reject);
      opened.connect().catch(reject);
    });
  }
  try {
    return await new Promise<Map<string, string>>((resolve, reject) => {
      timeout = setTimeout(() => reject(new Error("it does not answer")), PROBE_MS);
      ask().then(resolve, reject);
    });
  } finally {
    clearTimeout(timeout);
    timeout = undefined;
    connection?.close();
  }
}
