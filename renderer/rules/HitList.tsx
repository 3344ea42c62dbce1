import { Scissors } from "lucide-react";

import type { ListedHit } from "../../engine/session/hit-topic";
import { fromSeconds } from "../../engine/time";
import { firstIndexWhere } from "../../engine/util/search";
import { useTimeText } from "../shell/timeline/use-time-text";
import { saveClip } from "../state/clips";
import { notifyError } from "../state/notices";
import { player, usePlayback } from "../state/source";
import { IconButton } from "../ui/Button";
import { VirtualList } from "../ui/VirtualList";
import styles from "./Rules.module.css";

const CLIP_MARGIN = fromSeconds(5);

function saveAround({ clip, startTime, time }: ListedHit): void {
  saveClip(clip ?? { start: startTime - CLIP_MARGIN, end: time + CLIP_MARGIN }).catch(notifyError);
}

export function HitList({ hits }: { readonly hits: readonly ListedHit[] }) {
  const timeText = useTimeText();
  const current = usePlayback(
    ({ state }) =>
      firstIndexWhere(hits.length, (index) => hits[index]!.time > (state?.time ?? 0n)) - 1,
  );
  return (
    <VirtualList
      role="list"
      aria-label="Hits"
      count={hits.length}
      rowHeight={24}
      reveal={current >= 0 ? current : undefined}
    >
      {(index) => {
        const hit = hits[index]!;
        return (
          <div className={styles.hit} role="listitem" aria-current={index === current}>
            <button
              type="button"
              title={`${hit.rule} on ${hit.topic}\n${hit.details}`}
              onClick={() => player()?.seek(hit.time)}
            >
              <time>{timeText(hit.time)}</time>
              <span>{hit.title}</span>
              <small>{hit.details}</small>
            </button>
            <IconButton
              icon={Scissors}
              label="Save a clip around it"
              onClick={() => saveAround(hit)}
            />
          </div>
        );
      }}
    </VirtualList>
  );
}
