import { useState } from "react";

import { addBookmark } from "../../state/bookmarks";
import { useMarks } from "../../state/marks";
import { usePlayback } from "../../state/source";
import { PromptDialog } from "./PromptDialog";

export function BookmarkDialog() {
  // Playback may go on while the note is typed.
  const [time] = useState(() => usePlayback.getState().state!.time);
  return (
    <PromptDialog
      title="Add bookmark"
      label="Note"
      action="Add"
      initial={`Bookmark ${useMarks.getState().bookmarks.length + 1}`}
      onSubmit={(note) => addBookmark(time, note)}
    />
  );
}
