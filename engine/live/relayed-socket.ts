// A WebSocket that another process holds. Chromium's own spends some 50 µs on each message, too
// much for a flood of small ones; here they cross in batches.
import { connect, ignoreClosed, type Port } from "../rpc/rpc";
import { textOf, viewOf } from "../util/bytes";
import type { CreateSocket, Socket } from "./socket";

/** All that the port allows. The address is not among it: the far side was given that. */
export interface RelayApi {
  /** Closes the last socket. Events carry the number of the attempt that they belong to. */
  open(attempt: number, protocols: string[]): void;
  /** Resolves once it has been written. */
  send(attempt: number, frame: string | Uint8Array): Promise<void>;
  close(attempt: number): void;
}

export interface RelayClient {
  opened(attempt: number): void;
  received(attempt: number, packedFrames: Uint8Array): void;
  closed(attempt: number, reason: string): void;
}

export interface Frame {
  readonly bytes: Uint8Array;
  readonly isBinary: boolean;
}

/** A frame's length, and whether it is binary. */
const HEADER_BYTES = 5;

export function packFrames(frames: readonly Frame[]): Uint8Array {
  const packed = new Uint8Array(
    frames.reduce((sum, it) => sum + HEADER_BYTES + it.bytes.length, 0),
  );
  const view = viewOf(packed);
  let at = 0;
  for (const { bytes, isBinary } of frames) {
    view.setUint32(at, bytes.length, true);
    view.setUint8(at + 4, Number(isBinary));
    packed.set(bytes, at + HEADER_BYTES);
    at += HEADER_BYTES + bytes.length;
  }
  return packed;
}

export function socketsOver(port: Port): CreateSocket {
  let attempt = 0;
  let current: Socket | undefined;
  const emit = (of: number, handler: "onopen" | "onmessage" | "onclose", event: object) => {
    if (of === attempt) (current?.[handler] as ((event: object) => void) | null)?.(event);
  };
  const { call, tell } = connect<RelayApi>(port, {
    opened: (of) => emit(of, "onopen", {}),
    closed: (of, reason) => emit(of, "onclose", { reason }),
    received(of, packed) {
      const view = viewOf(packed);
      for (let at = 0; at < packed.length;) {
        const start = at + HEADER_BYTES;
        const bytes = packed.subarray(start, start + view.getUint32(at, true));
        emit(of, "onmessage", { data: packed[at + 4] ? bytes : textOf(bytes) });
        at = start + bytes.length;
      }
    },
  } satisfies RelayClient);

  return (_url, protocols) => {
    const own = ++attempt;
    const socket = {
      binaryType: "arraybuffer" as const,
      bufferedAmount: 0,
      onopen: null,
      onmessage: null,
      onerror: null,
      onclose: null,
      send(data: unknown) {
        const frame = data as string | Uint8Array;
        socket.bufferedAmount += frame.length;
        call.send(own, frame).then(() => (socket.bufferedAmount -= frame.length), ignoreClosed);
      },
      close: () => tell.close(own),
    };
    tell.open(own, protocols);
    return (current = socket);
  };
}
