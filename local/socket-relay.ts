import { WebSocket } from "ws";
import * as z from "zod";

import {
  packFrames,
  type Frame,
  type RelayApi,
  type RelayClient,
} from "../engine/live/relayed-socket";
import { guardWith, type ArgumentSchemas } from "../engine/rpc/guard";
import { connect, ignoreClosed, type Connection, type Port } from "../engine/rpc/rpc";

const GATHER_MS = 8;
/** With more than this on its way to the reader, the socket waits, and so does the server. */
const MOST_UNREAD_BYTES = 32 << 20;
const LARGEST_FRAME_BYTES = 512 << 20;
export const SOCKET_OPTIONS = { perMessageDeflate: false, maxPayload: LARGEST_FRAME_BYTES };
const PING_MS = 2000;
const MOST_SILENT_PINGS = 5;

const SCHEMAS: ArgumentSchemas<RelayApi> = {
  open: z.tuple([z.int(), z.array(z.string())]),
  send: z.tuple([z.int(), z.union([z.string(), z.instanceof(Uint8Array)])]),
  close: z.tuple([z.int()]),
};

/** Serves sockets to one address. Gives the function that closes the present one. */
export function relaySockets(port: Port, url: string): () => void {
  let current: { attempt: number; socket: WebSocket } | undefined;
  const socketOf = (attempt: number) => (current?.attempt === attempt ? current.socket : undefined);
  const api: RelayApi = {
    open(attempt, protocols) {
      current?.socket.terminate();
      current = { attempt, socket: new WebSocket(url, protocols, SOCKET_OPTIONS) };
      forward(current.socket, attempt, client);
    },
    send: (attempt, frame) =>
      new Promise((sent) => {
        const socket = socketOf(attempt);
        if (socket?.readyState === WebSocket.OPEN) socket.send(frame, () => sent());
        else sent();
      }),
    close: (attempt) => socketOf(attempt)?.terminate(),
  };
  const client = connect<RelayClient>(port, api, { guard: guardWith(SCHEMAS) });
  return () => current?.socket.close();
}

function forward(
  socket: WebSocket,
  attempt: number,
  { call, tell }: Connection<RelayClient>,
): void {
  const frames: Frame[] = [];
  let unread = 0;
  let failure: string | undefined;

  function flush(): void {
    if (frames.length === 0) return;
    const packed = packFrames(frames.splice(0));
    if ((unread += packed.length) > MOST_UNREAD_BYTES) socket.pause();
    call.received(attempt, packed).then(() => {
      if ((unread -= packed.length) <= MOST_UNREAD_BYTES && socket.isPaused) socket.resume();
    }, ignoreClosed);
  }

  socket.on("open", () => tell.opened(attempt));
  socket.on("message", (bytes, isBinary) => {
    if (frames.push({ bytes: bytes as Buffer, isBinary }) === 1) setTimeout(flush, GATHER_MS);
  });
  socket.on("error", (error: NodeJS.ErrnoException) => (failure ??= error.message || error.code));
  socket.on("close", (_code, reason) => {
    flush();
    tell.closed(attempt, failure ?? String(reason));
  });
  whenSilent(socket, () => {
    failure = "it has stopped answering";
    socket.terminate();
  });
}

/** A radio link that fails closes nothing, and TCP would take many minutes to give up. */
export function whenSilent(socket: WebSocket, giveUp: () => void): void {
  socket.on("upgrade", ({ socket: tcp }) => {
    let [bytesRead, silentPings] = [0, 0];
    const pinging = setInterval(() => {
      silentPings = tcp.bytesRead > bytesRead || socket.isPaused ? 0 : silentPings + 1;
      bytesRead = tcp.bytesRead;
      if (silentPings < MOST_SILENT_PINGS) socket.ping();
      else giveUp();
    }, PING_MS);
    socket.on("close", () => clearInterval(pinging));
  });
}
