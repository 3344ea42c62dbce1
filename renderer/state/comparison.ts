import type { ComparisonRequest } from "../engine/protocol";
import { notify } from "./notices";
import { openSource, player, usePlayback, useSource } from "./source";

export function currentComparison(): ComparisonRequest | undefined {
  const request = useSource.getState().engine?.request;
  return request?.kind === "live" ? undefined : request?.compareWith;
}

export function canCompare(): boolean {
  const request = useSource.getState().engine?.request;
  return request !== undefined && request.kind !== "live";
}

/** Opens the present recording again with another beside it, or none, at the same time. */
export async function compareWith(comparison: ComparisonRequest | undefined): Promise<boolean> {
  const { engine, summary } = useSource.getState();
  if (!engine || !summary || engine.request.kind === "live") {
    notify({ severity: "error", message: "Open a recording first, then one to compare it with" });
    return false;
  }
  const time = usePlayback.getState().state?.time;
  const opened = await openSource(summary.name, { ...engine.request, compareWith: comparison });
  if (opened && time !== undefined) player()?.seek(time);
  return opened;
}
