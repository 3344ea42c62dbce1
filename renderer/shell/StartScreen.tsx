import { Bot, FileUp, FolderOpen, Globe, RadioTower, type LucideIcon } from "lucide-react";

import { main } from "../main-process";
import { skipStart, useShell } from "../state/shell";
import { runCommand } from "./commands";
import { describeInputs } from "./describe-inputs";
import { Logo } from "./Logo";
import styles from "./StartScreen.module.css";

const WAYS_IN: readonly [command: string, icon: LucideIcon, title: string, detail: string][] = [
  ["source.open", FileUp, "Open recording", "MCAP, ROS bag, ULog, CSV or text log"],
  ["source.openFolder", FolderOpen, "Open bag folder", "A ROS 2 bag, with all its parts"],
  ["source.openUrl", Globe, "Open URL", "A recording on an HTTP server"],
  ["live.connect", RadioTower, "Connect to a robot", "Foxglove WebSocket, rosbridge or ROS 1"],
  ["source.sample", Bot, "Sample recording", "A robot’s lap with lidar and camera"],
];

export function StartScreen() {
  const recent = useShell((state) => state.recent);
  return (
    <div className={styles.screen}>
      <div className={styles.content}>
        <h1 className={styles.name}>
          <Logo size={32} /> Sightline
        </h1>
        <div className={styles.ways}>
          {WAYS_IN.map(([command, Icon, title, detail]) => (
            <button
              key={command}
              type="button"
              className={styles.way}
              onClick={() => runCommand(command)}
            >
              <Icon />
              <strong>{title}</strong>
              <span>{detail}</span>
            </button>
          ))}
        </div>
        <p className={styles.hint}>
          Or drop a recording, a layout or a .foxe extension anywhere in this window.{" "}
          <button type="button" onClick={skipStart}>
            Continue without data
          </button>
        </p>
        {recent.length > 0 && (
          <section className={styles.recent} aria-label="Recent">
            <h2>Recent</h2>
            {recent.slice(0, 8).map((inputs) => {
              const { name, place } = describeInputs(inputs);
              return (
                <button
                  key={inputs.join()}
                  type="button"
                  title={inputs.join("\n")}
                  onClick={() => void main.open(inputs)}
                >
                  <span>{name}</span>
                  <span>{place}</span>
                </button>
              );
            })}
          </section>
        )}
      </div>
    </div>
  );
}
