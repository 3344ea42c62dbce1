import { Circle, Square } from "lucide-react";

import { useRecording } from "../../state/live-recording";
import { useSource } from "../../state/source";
import { Button } from "../../ui/Button";
import { formatBytes, formatCount, formatNumber } from "../../ui/format";
import { runCommand } from "../commands";
import styles from "./live.module.css";

const STATES = { connecting: "Connecting…", connected: "Connected", reconnecting: "Reconnecting…" };
const WORRYING_LAG_SECONDS = 0.5;

function formatLag(seconds: number | undefined): string {
  if (seconds === undefined) return "–";
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${formatNumber(seconds, 2)} s`;
}

/** The app bar's account of a live source. */
export function ConnectionStatus() {
  const live = useSource((state) => state.live);
  const { recording } = useRecording();
  if (!live) return undefined;
  const { connection, traffic, problems } = live;
  const { messagesPerSecond = 0, bytesPerSecond = 0, lagSeconds, dropped = 0 } = traffic ?? {};
  return (
    <div className={styles.status} role="group" aria-label="Connection">
      <span
        className={styles.state}
        data-state={connection}
        role="status"
        title={problems.at(-1)?.message}
      >
        {STATES[connection]}
      </span>
      <Button
        variant="quiet"
        className={styles.record}
        icon={recording ? Square : Circle}
        aria-pressed={recording !== undefined}
        title={recording ? "Stop recording" : "Record all topics to an MCAP file"}
        onClick={() => runCommand("live.record")}
      >
        {recording ? `Stop (${formatBytes(recording.bytes)})` : "Record"}
      </Button>
      <span>{formatCount(Math.round(messagesPerSecond))} msg/s</span>
      <span>{formatBytes(Math.round(bytesPerSecond))}/s</span>
      <span
        data-warns={(lagSeconds ?? 0) > WORRYING_LAG_SECONDS}
        title="How much later messages arrive than the quickest one did"
      >
        lag {formatLag(lagSeconds)}
      </span>
      {dropped > 0 && (
        <span
          data-warns
          title="Messages that a panel, the disk or the connection could not keep up with"
        >
          {formatCount(dropped)} dropped
        </span>
      )}
    </div>
  );
}
