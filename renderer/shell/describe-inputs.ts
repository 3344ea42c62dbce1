import { isLiveAddress } from "../../engine/live/address";
import type { Inputs } from "../../preload/bridge";

/** A short name for what was opened together, and where it is. */
export function describeInputs([first = "", ...rest]: Inputs): { name: string; place: string } {
  if (isLiveAddress(first)) return { name: first, place: "" };
  const [, place = "", name = first] =
    /^(.*[^/\\])?[/\\]([^/\\?]+)[/\\]?(\?.*)?$/.exec(first) ?? [];
  return { name: rest.length > 0 ? `${name} and ${rest.length} more` : name, place };
}
