import { resizeSplit } from "../../layout/edit";
import { clampPercentage, type Splitter } from "../../layout/geometry";
import { editLayout } from "../../state/layouts";
import { trackDrag } from "../../ui/drag";
import type { Point } from "./drop-target";
import styles from "./Workspace.module.css";

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -2,
  ArrowUp: -2,
  ArrowRight: 2,
  ArrowDown: 2,
};

interface SplitterHandleProps {
  readonly splitter: Splitter;
  readonly toLocal: (event: PointerEvent) => Point;
}

export function SplitterHandle({ splitter, toLocal }: SplitterHandleProps) {
  const { key, direction, percentage, rect, area } = splitter;
  const resize = (next: number) =>
    editLayout((layout) => resizeSplit(layout, key, clampPercentage(next)), `split ${key}`);

  function move(event: PointerEvent): void {
    const { x, y } = toLocal(event);
    resize(
      100 * (direction === "row" ? (x - area.left) / area.width : (y - area.top) / area.height),
    );
  }

  return (
    <div
      className={styles.splitter}
      style={rect}
      role="separator"
      tabIndex={0}
      aria-label="Resize panels"
      aria-orientation={direction === "row" ? "vertical" : "horizontal"}
      aria-valuenow={Math.round(percentage)}
      onPointerDown={(press) => {
        // Without the focus, the arrow keys go on stepping playback after a drag.
        press.preventDefault();
        trackDrag(press, { move });
      }}
      onMouseDown={(press) => press.preventDefault()}
      onDoubleClick={() => resize(50)}
      onKeyDown={(event) => {
        const step = KEY_STEPS[event.key];
        if (!step) return;
        event.preventDefault();
        resize(percentage + step);
      }}
    />
  );
}
