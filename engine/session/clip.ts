import { writeMcap } from "../formats/mcap/write";
import type { LiveSource } from "../live/live-source";
import { recordLive } from "../live/record";
import type { ReportProblem } from "../problem";
import { connect, moving, type Port } from "../rpc/rpc";
import type { Source, TimeSpan } from "../source/source";

export interface ClipRequest extends TimeSpan {
  /** All by default. */
  readonly topics?: readonly string[];
}

/** A write that fails ends the clip, which is also how it is cancelled. */
export interface ClipSink {
  write(bytes: Uint8Array, progress: number): Promise<void>;
}

/** Writes a part of the source as MCAP to the sink on a port. Gives its message count. */
export async function writeClip(
  source: Source,
  request: ClipRequest,
  port: Port,
  report: ReportProblem,
): Promise<number> {
  const channels = source.info.channels.filter(
    ({ topic }) => request.topics?.includes(topic) ?? true,
  );
  let progress = 0;
  const sink = sinkOn(port, () => progress);
  try {
    return await writeMcap(
      source,
      {
        ...request,
        channelIds: new Set(channels.map(({ id }) => id)),
        keepLatched: true,
        report,
        onProgress: (fraction) => (progress = fraction),
      },
      sink,
    );
  } finally {
    sink.close();
  }
}

/** Records a live source to the sink on a port, until the signal. Gives its message count. */
export async function recordTo(source: LiveSource, port: Port, signal: AbortSignal) {
  const sink = sinkOn(port);
  return await recordLive(source, { signal }, sink).finally(sink.close);
}

function sinkOn(port: Port, progress = () => 0) {
  const sink = connect<ClipSink>(port, {});
  return {
    write: (bytes: Uint8Array) =>
      sink.call.write(moving(bytes, bytes.buffer as ArrayBuffer), progress()),
    close: () => sink.close(),
  };
}
