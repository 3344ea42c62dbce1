import { ChevronDown } from "lucide-react";
import { memo, useState } from "react";

import { originOf } from "../../../engine/playback/state";
import { toSeconds } from "../../../engine/time";
import { changeSettings, useSettings } from "../../state/settings";
import { player, usePlayback } from "../../state/source";
import { IconButton } from "../../ui/Button";
import { formatDuration } from "../../ui/format";
import { Menu } from "../../ui/Menu";
import { formatTime, parseTime } from "./time-text";
import styles from "./Timeline.module.css";

const FORMATS = [
  ["elapsed", "Time since the start"],
  ["clock", "Date and time"],
  ["seconds", "Seconds since the epoch"],
] as const;

/** The current time. Typing another one seeks there. */
export function TimeReadout() {
  const { state } = usePlayback();
  const timeFormat = useSettings((settings) => settings.timeFormat);
  const [typed, setTyped] = useState<string>();
  if (!state) return undefined;
  const { span, time } = state;
  const origin = originOf(state);
  const target = typed === undefined ? time : parseTime(typed, origin);

  return (
    <div className={styles.readout}>
      <input
        aria-label="Current time"
        aria-invalid={target === undefined}
        style={{ width: `calc(${formatTime(span.end, origin, timeFormat).length}ch + 8px)` }}
        value={typed ?? formatTime(time, origin, timeFormat)}
        onChange={(event) => setTyped(event.target.value)}
        onFocus={({ target: input }) => {
          // The text stands still from here on, or each tick would undo the selection.
          setTyped(input.value);
          input.select();
        }}
        onBlur={() => setTyped(undefined)}
        onKeyDown={({ key, currentTarget }) => {
          if (key === "Enter" && target !== undefined) player()?.seek(target);
          else if (key !== "Escape") return;
          currentTarget.blur();
        }}
      />
      <span>/ {formatDuration(toSeconds(span.end - origin))}</span>
      <FormatMenu />
    </div>
  );
}

const FormatMenu = memo(function FormatMenu() {
  const entries = () =>
    FORMATS.map(([timeFormat, label]) => ({
      label,
      checked: timeFormat === useSettings.getState().timeFormat,
      onSelect: () => changeSettings({ timeFormat }),
    }));
  return (
    <Menu entries={entries}>
      <IconButton icon={ChevronDown} label="Time format" />
    </Menu>
  );
});
