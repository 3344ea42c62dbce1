import { HeartPulse } from "lucide-react";

import { EmptyState } from "../../ui/EmptyState";
import styles from "./Diagnostics.module.css";
import { LEVEL_NAMES } from "./statuses";

export function LevelBadge({ level }: { readonly level: number }) {
  return (
    <b className={styles.badge} data-level={LEVEL_NAMES[level]}>
      {LEVEL_NAMES[level]}
    </b>
  );
}

export function NoDiagnostics({ topic }: { readonly topic: string | undefined }) {
  return (
    <EmptyState icon={HeartPulse} title={topic ? "No diagnostics yet" : "No diagnostics"}>
      {topic
        ? `Play, or seek to a time after the first message on ${topic}.`
        : "Open data that has a DiagnosticArray topic."}
    </EmptyState>
  );
}
