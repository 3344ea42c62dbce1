import { unpackingSnapshots } from "../../engine/data-tamer/unpack-link";
import { loadDecompressor } from "../../engine/formats/compression";
import type { OpenOptions } from "../../engine/formats/format";
import { openRecording } from "../../engine/formats/open";
import { parseLiveAddress } from "../../engine/live/address";
import { linksOver } from "../../engine/live/bridge";
import { LiveSource } from "../../engine/live/live-source";
import { socketsOver } from "../../engine/live/relayed-socket";
import { reportingOnce } from "../../engine/problem";
import { connect, type Port } from "../../engine/rpc/rpc";
import { serveSession } from "../../engine/session/session";
import { blobSource } from "../../engine/source/byte-source";
import { compareSources } from "../../engine/source/comparison";
import { httpSource } from "../../engine/source/http-source";
import type { Source } from "../../engine/source/source";
import { holdLifeLock } from "./liveness";
import type { LiveRequest, SourceRequest, WorkerApi, WorkerClient } from "./protocol";

const api: WorkerApi = {
  holdLifeLock,
  async open(request, sessionPort) {
    const report = reportingOnce(tell.problem);
    const source = await openSource(request, { report, onProgress: tell.openProgress });
    await serveSession(source, sessionPort, report);
  },
};
const { tell } = connect<WorkerClient>(self as unknown as Port, api);
// Most recordings need it, and the window is still loading.
loadDecompressor("zstd").catch(() => undefined);

const fileSource = (file: File) => blobSource(file, file.name);

const ownSocket = (url: string, protocols: string[]) => new WebSocket(url, protocols);

async function connectTo({ address, bridge }: LiveRequest): Promise<Source> {
  // The protocols take a while to set up, which a recording need not wait for.
  const { linkTo } = await import("../../engine/live/connect");
  const link =
    bridge && parseLiveAddress(address).protocol === "ros1"
      ? linksOver(bridge)
      : linkTo(address, { createSocket: bridge ? socketsOver(bridge) : ownSocket });
  const source = new LiveSource(address, unpackingSnapshots(link));
  await source.whenSettled();
  return source;
}

async function openSource(request: SourceRequest, options: OpenOptions): Promise<Source> {
  if (request.kind === "live") return await connectTo(request);
  if (request.compareWith) {
    const { compareWith, ...own } = request;
    const [first, second] = [
      await openSource(own, options),
      await openSource(compareWith.recording, options),
    ];
    return compareSources(first, second, compareWith.name, compareWith.offset);
  }
  if (request.kind === "sample") {
    const { generateSample } = await import("../../engine/sample");
    const blob = new Blob([(await generateSample()) as Uint8Array<ArrayBuffer>]);
    return await openRecording([blobSource(blob, "Sample recording")], options);
  }
  const files = request.files.map(fileSource);
  const remote = await Promise.all(request.urls.map((url) => httpSource(url)));
  return await openRecording([...files, ...remote], {
    ...request.text,
    ...options,
    latchedFrom: request.latchedFrom?.map(fileSource),
  });
}
