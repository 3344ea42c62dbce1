import { messageOf } from "../problem";
import type { LinkListener } from "./link";

/** What a browser's WebSocket and that of the `ws` package have in common. */
export type Socket = Pick<
  WebSocket,
  | "binaryType"
  | "bufferedAmount"
  | "send"
  | "close"
  | "onopen"
  | "onmessage"
  | "onerror"
  | "onclose"
>;
export type CreateSocket = (url: string, protocols: string[]) => Socket;

/** Behind more than this, a command would reach the robot too late to be wanted. */
const MOST_UNSENT_BYTES = 8 << 20;

export const isCongested = (socket: Socket) => socket.bufferedAmount > MOST_UNSENT_BYTES;

/** Hands each frame to `receive`. One that makes it throw costs a problem, not the connection. */
export function listenTo(
  socket: Socket,
  listener: Pick<LinkListener, "status" | "closed">,
  receive: (frame: string | Uint8Array) => void,
): void {
  let failure: string | undefined;
  let hasHeard = false;
  socket.binaryType = "arraybuffer";
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer | Uint8Array>) => {
    hasHeard = true;
    try {
      receive(data instanceof ArrayBuffer ? new Uint8Array(data) : data);
    } catch (error) {
      const message = `The server sent a malformed frame, which was skipped: ${messageOf(error)}`;
      listener.status("malformed", { severity: "warning", message });
    }
  };
  // Browsers keep the cause of a failure to themselves.
  socket.onerror = (event) => (failure = (event as Partial<ErrorEvent>).message);
  socket.onclose = ({ reason }) =>
    listener.closed(
      reason ||
        failure ||
        (hasHeard
          ? "the connection was lost"
          : "nothing there answers, or its certificate is not trusted"),
    );
}
