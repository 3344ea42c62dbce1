import { BookmarkPlus, Pause, Play, Radio, Repeat, StepBack, StepForward } from "lucide-react";

import { editLayout, useLayouts } from "../../state/layouts";
import { useSettings } from "../../state/settings";
import { player, usePlayback, useSource } from "../../state/source";
import { Button } from "../../ui/Button";
import { Menu } from "../../ui/Menu";
import { CommandButton } from "../command-controls";
import { Scrubber } from "./Scrubber";
import styles from "./Timeline.module.css";
import { TimeReadout } from "./TimeReadout";

const SPEEDS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 20, 50, 100];

export function Timeline() {
  const isPlaying = usePlayback(({ state }) => state?.isPlaying);
  const follows = usePlayback(({ state }) => state?.follows);
  const isLive = useSource(({ live }) => live !== undefined);
  const speed = useLayouts(({ current }) => current.layout.playbackConfig.speed);
  const loops = useSettings((settings) => settings.loops);
  const speeds = SPEEDS.map((each) => ({
    label: `${each}×`,
    checked: each === speed,
    onSelect: () =>
      editLayout((layout) => ({
        ...layout,
        playbackConfig: { ...layout.playbackConfig, speed: each },
      })),
  }));

  return (
    <footer className={styles.timeline} aria-label="Playback">
      <CommandButton id="playback.back" icon={StepBack} />
      <CommandButton
        id="playback.toggle"
        className={styles.play}
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? "Pause" : "Play"}
      />
      <CommandButton id="playback.forward" icon={StepForward} />
      <TimeReadout />
      <Scrubber />
      <CommandButton id="marks.bookmark" icon={BookmarkPlus} />
      <Menu entries={speeds} align="end">
        <Button
          variant="quiet"
          className={styles.speed}
          aria-label={`Speed: ${speed}×`}
          title="Speed"
        >
          {speed}×
        </Button>
      </Menu>
      {!isLive && <CommandButton id="playback.loop" icon={Repeat} pressed={loops} />}
      {follows !== undefined && (
        <Button
          variant={follows ? "quiet" : "primary"}
          className={styles.live}
          icon={Radio}
          disabled={follows}
          title="Return to the present (End)"
          onClick={() => player()?.follow()}
        >
          {follows ? "Live" : "Go live"}
        </Button>
      )}
    </footer>
  );
}
