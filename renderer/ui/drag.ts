import type { PointerEvent as ReactPointerEvent } from "react";

export interface DragHandlers {
  move(event: PointerEvent): void;
  /** `undefined` where the drag was cancelled, or the pointer never moved. */
  end?(event: PointerEvent | undefined): void;
  /** The pointer was released without having moved. */
  click?(): void;
}

/** Follows the pointer from a press until its release, over extensions' frames too. */
export function trackDrag(
  press: ReactPointerEvent | PointerEvent,
  handlers: DragHandlers,
  slop = 0,
): void {
  if (press.button !== 0) return;
  const tracking = new AbortController();
  const options = { signal: tracking.signal, capture: true };
  const { dataset } = document.body;
  let hasMoved = false;
  function finish(event?: PointerEvent): void {
    tracking.abort();
    delete dataset.dragging;
    handlers.end?.(hasMoved ? event : undefined);
    if (event && !hasMoved) handlers.click?.();
  }
  function onMove(event: PointerEvent): void {
    hasMoved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > slop;
    if (hasMoved) handlers.move(event);
  }
  dataset.dragging = "";
  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", finish, options);
  addEventListener("pointercancel", () => finish(), options);
  addEventListener("keydown", ({ key }) => key === "Escape" && finish(), options);
}
