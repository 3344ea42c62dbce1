import { originOf } from "../../../engine/playback/state";
import type { Nanos } from "../../../engine/time";
import { useSettings } from "../../state/settings";
import { usePlayback } from "../../state/source";
import { formatTime } from "./time-text";

/** Writes a time as the timeline does. */
export function useTimeText(): (time: Nanos) => string {
  const origin = usePlayback(({ state }) => (state ? originOf(state) : 0n));
  const format = useSettings((settings) => settings.timeFormat);
  return (time) => formatTime(time, origin, format);
}
