import type { ConnectionState } from "../../../extensions-sdk/api";

/** Why a panel cannot act on the robot now, if it cannot. */
export function obstacleTo(
  what: string,
  isOffered: boolean,
  connection: ConnectionState | undefined,
): string | undefined {
  if (!connection) return `Connect to a robot to ${what}.`;
  if (connection !== "connected") return "Waiting for the connection…";
  return isOffered ? undefined : `This connection cannot ${what}.`;
}
