import { useEffect, useRef, useState } from "react";

import { originOf } from "../../../engine/playback/state";
import { messageOf } from "../../../engine/problem";
import type { TimeSpan } from "../../../engine/source/source";
import { matchesWords } from "../../../engine/util/text";
import { saveClip } from "../../state/clips";
import { closeDialog } from "../../state/shell";
import { usePlayback, useSource } from "../../state/source";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { formatCount } from "../../ui/format";
import { SearchInput, TextInput } from "../../ui/inputs";
import { formatTime, parseTime } from "../timeline/time-text";
import { ConfirmButtons } from "./ConfirmButtons";
import styles from "./dialogs.module.css";

/** Saves a time range and chosen topics as MCAP. */
export function ClipDialog({ initial }: { readonly initial?: TimeSpan }) {
  const [playback] = useState(() => usePlayback.getState().state!);
  const { span, time } = playback;
  const origin = originOf(playback);
  const [topics] = useState(() =>
    useSource.getState().summary!.topics.filter(({ isDerived }) => !isDerived),
  );
  const preset = initial ?? span;
  const text = (nanos: bigint) => formatTime(nanos, origin, "elapsed");
  const [typed, setTyped] = useState({ start: text(preset.start), end: text(preset.end) });
  const [query, setQuery] = useState("");
  const [leftOut, setLeftOut] = useState<ReadonlySet<string>>(new Set());
  const [progress, setProgress] = useState<number>();
  const [fault, setFault] = useState<string>();
  const saving = useRef<AbortController>(undefined);
  useEffect(() => () => saving.current?.abort(), []);

  // The fields show milliseconds; one that has not been changed keeps its exact time.
  const [start, end] = (["start", "end"] as const).map((key) =>
    typed[key] === text(preset[key]) ? preset[key] : parseTime(typed[key], origin),
  );
  const chosen = topics.map(({ name }) => name).filter((name) => !leftOut.has(name));
  const shown = topics.filter(({ name }) => matchesWords(query)(name));
  const shownNames = shown.map(({ name }) => name);
  const include = (names: readonly string[], included: boolean) =>
    setLeftOut(
      new Set(
        included ? [...leftOut].filter((name) => !names.includes(name)) : [...leftOut, ...names],
      ),
    );

  async function save(): Promise<void> {
    if (start === undefined || end === undefined) throw new Error("Write times like 1:02.5");
    if (start > end) throw new Error("The clip ends before it starts");
    saving.current = new AbortController();
    const options = { signal: saving.current.signal, onProgress: setProgress };
    if (await saveClip({ start, end, topics: chosen }, options)) closeDialog();
  }

  const actions = (
    <>
      {progress !== undefined && (
        <progress className={styles.progress} aria-label="Progress" value={progress} />
      )}
      <ConfirmButtons
        disabled={chosen.length === 0 || progress !== undefined}
        onClick={() =>
          void save()
            .catch((error: unknown) => setFault(messageOf(error)))
            .finally(() => setProgress(undefined))
        }
      >
        Save…
      </ConfirmButtons>
    </>
  );
  return (
    <Dialog title="Save a clip as MCAP" onClose={closeDialog} actions={actions}>
      <div className={styles.form}>
        {(["start", "end"] as const).map((key) => (
          <label key={key}>
            {key === "start" ? "From" : "To"}
            <span className={styles.inline}>
              <TextInput
                aria-label={key === "start" ? "From" : "To"}
                value={typed[key]}
                onChange={(value) => setTyped({ ...typed, [key]: value })}
              />
              <Button onClick={() => setTyped({ ...typed, [key]: text(time) })}>
                Use playhead
              </Button>
            </span>
          </label>
        ))}
      </div>
      <div className={styles.inline}>
        <SearchInput label="Search topics" value={query} onChange={setQuery} />
        <Button onClick={() => include(shownNames, true)}>All</Button>
        <Button onClick={() => include(shownNames, false)}>None</Button>
      </div>
      <div className={styles.checklist}>
        {shown.map(({ name, messageCount }) => (
          <label key={name}>
            <input
              type="checkbox"
              checked={!leftOut.has(name)}
              onChange={({ target }) => include([name], target.checked)}
            />
            <span>{name}</span>
            <small>{formatCount(messageCount)}</small>
          </label>
        ))}
      </div>
      {fault && (
        <p className={styles.fault} role="alert">
          {fault}
        </p>
      )}
    </Dialog>
  );
}
