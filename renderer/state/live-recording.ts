import { create } from "zustand";

import { connect, moving } from "../../engine/rpc/rpc";
import type { ClipSink } from "../../engine/session/clip";
import { formatDateTime, plural } from "../ui/format";
import { notify } from "./notices";
import { saveFile, type WriteBytes } from "./output-file";
import { useSource, type Engine } from "./source";

interface Recording {
  readonly bytes: number;
  stop(): void;
}

export const useRecording = create<{ recording?: Recording }>(() => ({}));

export async function toggleRecording(): Promise<void> {
  const { engine } = useSource.getState();
  const { recording } = useRecording.getState();
  recording?.stop();
  if (recording || !engine) return;

  // Closing the window ends the recording first, so that its file is whole.
  let isClosing = false;
  const finishFirst = (event: Event) => {
    if (!useRecording.getState().recording) return;
    event.preventDefault();
    isClosing = true;
    engine.tell.stopRecording();
  };
  addEventListener("beforeunload", finishFirst);
  let count = 0;
  const name = `${formatDateTime(Date.now() / 1000)
    .slice(0, -4)
    .replace(/[ :]/g, "-")}.mcap`;
  try {
    const path = await saveFile(name, async (write) => (count = await record(engine, write)), {
      isIrreplaceable: true,
    });
    if (path) notify({ severity: "info", message: `Saved ${plural(count, "message")} to ${path}` });
  } finally {
    useRecording.setState({ recording: undefined });
    removeEventListener("beforeunload", finishFirst);
    if (isClosing as boolean) close();
  }
}

async function record(engine: Engine, write: WriteBytes): Promise<number> {
  const stop = () => engine.tell.stopRecording();
  let bytes = 0;
  const { port1, port2 } = new MessageChannel();
  const sink = connect(port1, {
    async write(chunk) {
      await write(chunk);
      useRecording.setState({ recording: { bytes: (bytes += chunk.length), stop } });
    },
  } satisfies ClipSink);
  useRecording.setState({ recording: { bytes, stop } });
  const recorded = engine.call.record(moving(port2, port2)).finally(() => sink.close());
  engine.beforeClose = () => {
    stop();
    return recorded;
  };
  return await recorded;
}
