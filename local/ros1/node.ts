import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";

import { RosNode } from "@foxglove/ros1";
import { TcpServerNode, TcpSocketNode } from "@foxglove/ros1/nodejs";
import { HttpServerNodejs } from "@foxglove/xmlrpc/nodejs";

/** A node that listens only where the master is reached, unless ROS's own variables say otherwise. */
export async function startNode(masterUrl: string): Promise<RosNode> {
  const { ROS_HOSTNAME, ROS_IP } = process.env;
  const facingMaster = await addressFacing(new URL(masterUrl));
  const hostname = ROS_HOSTNAME || ROS_IP || facingMaster;
  const node = new RosNode({
    name: `/sightline_${randomBytes(4).toString("hex")}`,
    hostname,
    pid: process.pid,
    rosMasterUri: masterUrl,
    httpServer: new HttpServerNodejs(),
    tcpSocketCreate: TcpSocketNode.Create,
    tcpServer: await TcpServerNode.Listen({ host: hostname }),
  });
  await node.start();
  return node;
}

async function addressFacing({ hostname, port }: URL): Promise<string> {
  // ROS 1 uses IPv4 unless it is told otherwise.
  const socket = connect({ host: hostname, port: Number(port || 80), family: 4 });
  try {
    await once(socket, "connect");
    return socket.localAddress!;
  } finally {
    socket.destroy();
  }
}
