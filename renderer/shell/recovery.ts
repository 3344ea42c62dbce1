// Brings back what was open after the engine, or the whole page, has crashed.
import * as z from "zod";

import type { SourceRequest } from "../engine/protocol";
import { main } from "../main-process";
import { notify, notifyError } from "../state/notices";
import { skipStart, useShell } from "../state/shell";
import {
  closeSource,
  onEngineLost,
  openSource,
  player,
  usePlayback,
  useSource,
} from "../state/source";

/** Session storage outlives the page's process, and ends with the window. */
const PLACE_KEY = "place";
const RECOVERED_KEY = "recoveredAt";
const NOTE_PLACE_MS = 1000;
/** A crash this soon after the last may be the recording's doing, so the user decides. */
const REPEAT_MS = 30_000;

const inputsSchema = z.array(z.string()).readonly();
const placeSchema = z.object({
  skipsStart: z.boolean().optional(),
  name: z.string().optional(),
  /** Empty for the sample. */
  inputs: inputsSchema.optional(),
  text: z.looseObject({}).optional(),
  comparison: z.object({ inputs: inputsSchema, offset: z.string() }).optional(),
  time: z.string().optional(),
});
type Place = z.infer<typeof placeSchema>;

export function prepareForCrashes(): void {
  onEngineLost(recoverEngine);
  setInterval(() => {
    const { engine, opening } = useSource.getState();
    if (engine || !opening) sessionStorage.setItem(PLACE_KEY, JSON.stringify(currentPlace()));
  }, NOTE_PLACE_MS);
}

export function recoverPage(): void {
  const place = placeSchema.parse(JSON.parse(sessionStorage.getItem(PLACE_KEY) ?? "{}"));
  const { skipsStart, name, inputs, text, comparison } = place;
  if (name === undefined || !inputs) {
    if (skipsStart) skipStart();
    notify({ severity: "error", message: "The window crashed, and has started again." });
    return;
  }
  recover("The window", place, async () => {
    if (inputs.length === 0) await openSource(name, { kind: "sample" });
    else if (text) await main.openRecording(inputs, { text });
    else await main.open(inputs);
    if (comparison && useSource.getState().engine) {
      await main.openRecording(comparison.inputs, { comparisonOffset: BigInt(comparison.offset) });
    }
  });
}

function recoverEngine(request: SourceRequest): void {
  const place = currentPlace();
  closeSource();
  recover("The engine", place, () =>
    request.kind === "live" ? main.open([request.address]) : openSource(place.name!, request),
  );
}

function recover(part: string, { name, time }: Place, open: () => Promise<unknown>): void {
  async function reopen(): Promise<void> {
    sessionStorage.setItem(RECOVERED_KEY, String(Date.now()));
    await open();
    if (useSource.getState().summary?.name !== name) return;
    if (time !== undefined) player()?.seek(BigInt(time));
    notify({ severity: "error", message: `${part} crashed, and ${name!} has been opened again.` });
  }
  const run = () => void reopen().catch(notifyError);
  if (Date.now() - Number(sessionStorage.getItem(RECOVERED_KEY)) > REPEAT_MS) run();
  else {
    const message = `${part} crashed soon after ${name!} was opened again, so it stays closed.`;
    notify({ severity: "error", message, actions: [{ label: "Open it", run }] });
  }
}

function currentPlace(): Place {
  const { engine, summary } = useSource.getState();
  if (!engine) return { skipsStart: useShell.getState().skipsStart };
  const { request } = engine;
  if (request.kind === "live") return { name: summary?.name, inputs: [request.address] };
  const { inputs, text } = request.kind === "recording" ? request : { inputs: [], text: undefined };
  const other = request.compareWith;
  return {
    name: summary?.name,
    inputs,
    text: text && { ...text },
    comparison: other?.recording.inputs && {
      inputs: other.recording.inputs,
      offset: String(other.offset),
    },
    time: usePlayback.getState().state?.time.toString(),
  };
}
