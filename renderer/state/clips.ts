import { connect, moving } from "../../engine/rpc/rpc";
import type { ClipRequest, ClipSink } from "../../engine/session/clip";
import { plural } from "../ui/format";
import { notify } from "./notices";
import { saveFile } from "./output-file";
import { useSource } from "./source";

export interface ClipProgress {
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

/** Saves a part of the open source as MCAP, where the user says. Whether it was saved. */
export async function saveClip(
  request: ClipRequest,
  { signal, onProgress }: ClipProgress = {},
): Promise<boolean> {
  const { engine, summary } = useSource.getState();
  if (!engine || !summary) return false;
  let count = 0;
  const name = `${summary.name.replace(/\.\w+$/, "").replace(/[/\\:]+/g, "-")}-clip.mcap`;
  const path = await saveFile(name, async (write) => {
    const { port1, port2 } = new MessageChannel();
    const sink = connect(port1, {
      async write(bytes, progress) {
        signal?.throwIfAborted();
        onProgress?.(progress);
        await write(bytes);
      },
    } satisfies ClipSink);
    count = await engine.call.writeClip(request, moving(port2, port2)).finally(() => sink.close());
  });
  if (path) notify({ severity: "info", message: `Saved ${plural(count, "message")} to ${path}` });
  return path !== undefined;
}
