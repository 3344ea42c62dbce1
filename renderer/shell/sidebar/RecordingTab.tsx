import { Download, Info, Scissors } from "lucide-react";
import { Fragment } from "react";

import type { Attachment, TimeSpan } from "../../../engine/source/source";
import { toSeconds } from "../../../engine/time";
import { stringifyMessage } from "../../../engine/util/json";
import { notifyError } from "../../state/notices";
import { saveFile } from "../../state/output-file";
import { player, usePlayback, useSource } from "../../state/source";
import { Button, IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { formatBytes, formatCount, formatDateTime, formatDuration, plural } from "../../ui/format";
import { Switch } from "../../ui/inputs";
import { runCommand } from "../commands";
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
  const { name, profile, span, denseSpan, topics, metadata, attachments, parameters } = summary;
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
        {span && denseSpan && <StrayTimes span={span} denseSpan={denseSpan} />}
        <div>
          <Button icon={Scissors} onClick={() => runCommand("source.clip")}>
            Save a clip…
          </Button>
        </div>
      </section>
      {attachments?.length ? (
        <section className={styles.card}>
          <h3>Attachments</h3>
          {attachments.map((attachment) => (
            <div key={attachment.id} className={styles.line}>
              <p>
                {attachment.name}{" "}
                <span
                  className={styles.muted}
                >{`${attachment.mediaType} ${formatBytes(attachment.size)}`}</span>
              </p>
              <IconButton
                icon={Download}
                label={`Save ${attachment.name}`}
                onClick={() => void saveAttachment(attachment).catch(notifyError)}
              />
            </div>
          ))}
        </section>
      ) : undefined}
      {metadata?.map((record, index) => (
        <section key={index} className={styles.card}>
          <h3>Metadata: {record.name}</h3>
          <Facts facts={record.values} />
        </section>
      ))}
      {parameters?.size ? (
        <details className={styles.card}>
          <summary>{plural(parameters.size, "parameter")}</summary>
          <Facts facts={[...parameters].map(([key, value]) => [key, stringifyMessage(value)])} />
        </details>
      ) : undefined}
    </div>
  );
}

async function saveAttachment({ id, name }: Attachment): Promise<void> {
  const bytes = await useSource.getState().engine?.call.readAttachment(id);
  if (bytes) await saveFile(name, (write) => write(bytes));
}

/** The timeline leaves out a few messages that are stamped far from the rest, unless asked. */
function StrayTimes({
  span,
  denseSpan,
}: {
  readonly span: TimeSpan;
  readonly denseSpan: TimeSpan;
}) {
  const showsAll = usePlayback(
    ({ state }) => state?.span.start === span.start && state.span.end === span.end,
  );
  return (
    <label className={styles.line}>
      <span>Stretch the timeline to stray times</span>
      <Switch value={showsAll} onChange={(all) => player()?.setSpan(all ? span : denseSpan)} />
    </label>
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
