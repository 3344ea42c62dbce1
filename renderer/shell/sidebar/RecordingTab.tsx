import { Info } from "lucide-react";
import { Fragment } from "react";

import { toSeconds } from "../../../engine/time";
import { useSource } from "../../state/source";
import { EmptyState } from "../../ui/EmptyState";
import { formatCount, formatDateTime, formatDuration } from "../../ui/format";
import styles from "./tabs.module.css";

export function RecordingTab() {
  const summary = useSource((state) => state.summary);
  if (!summary) {
    return (
      <EmptyState icon={Info} title="Nothing is open">
        A recording’s times, metadata and attachments are listed here.
      </EmptyState>
    );
  }
  const { name, profile, span, topics } = summary;
  const own = topics.filter(({ isDerived }) => !isDerived);
  return (
    <div className={styles.scroll} tabIndex={0}>
      <section className={styles.card}>
        <h3>{name}</h3>
        <Facts
          facts={Object.entries({
            Profile: profile,
            Start: span && formatDateTime(toSeconds(span.start)),
            End: span && formatDateTime(toSeconds(span.end)),
            Duration: span && formatDuration(toSeconds(span.end - span.start)),
            Topics: formatCount(own.length),
            Messages: formatCount(own.reduce((sum, topic) => sum + topic.messageCount, 0)),
          })}
        />
      </section>
    </div>
  );
}

function Facts({ facts }: { readonly facts: Iterable<readonly [string, string | undefined]> }) {
  return (
    <dl className={styles.facts}>
      {[...facts]
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}
