import { Bookmark, BookmarkPlus, Trash2 } from "lucide-react";

import { removeBookmark, setNote } from "../../state/bookmarks";
import { useMarks } from "../../state/marks";
import { player, useSource } from "../../state/source";
import { Button, IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { TextArea } from "../../ui/inputs";
import { runCommand } from "../commands";
import { useTimeText } from "../timeline/use-time-text";
import styles from "./tabs.module.css";

export function BookmarksTab() {
  const bookmarks = useMarks((state) => state.bookmarks);
  const hasSource = useSource((state) => state.engine !== undefined);
  const timeText = useTimeText();
  const add = (
    <Button icon={BookmarkPlus} disabled={!hasSource} onClick={() => runCommand("marks.bookmark")}>
      Add bookmark
    </Button>
  );
  if (bookmarks.length === 0) {
    return (
      <EmptyState icon={Bookmark} title="No bookmarks" actions={add}>
        Press B to note a moment. The recording’s file is not touched.
      </EmptyState>
    );
  }
  return (
    <div className={styles.scroll}>
      {bookmarks.map(({ id, time, note }) => (
        <div key={id} className={styles.card}>
          <div className={styles.line}>
            <button
              type="button"
              className={styles.link}
              title="Go there"
              onClick={() => player()?.seek(time)}
            >
              {timeText(time)}
            </button>
            <IconButton
              icon={Trash2}
              label={`Delete the bookmark at ${timeText(time)}`}
              onClick={() => removeBookmark(id)}
            />
          </div>
          <TextArea
            aria-label={`Note at ${timeText(time)}`}
            value={note}
            onChange={(text) => setNote(id, text)}
          />
        </div>
      ))}
      <div className={styles.toolbar}>{add}</div>
    </div>
  );
}
