const CLICK_SLACK = 4;

export interface Spot {
  readonly x: number;
  readonly y: number;
}

export interface Gestures {
  readonly drag: (by: Spot, event: PointerEvent) => void;
  /** By a factor, above 1 for closer. */
  readonly zoom: (factor: number, at: Spot) => void;
  readonly click?: (at: Spot) => void;
  readonly hover?: (at: Spot | undefined) => void;
}

/** Spots are in CSS pixels from the element's top left. */
export function listenForGestures(
  element: HTMLElement,
  { drag, zoom, click, hover }: Gestures,
  signal: AbortSignal,
): void {
  const spotOf = ({ offsetX, offsetY }: MouseEvent) => ({ x: offsetX, y: offsetY });
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ) => element.addEventListener(type, listener, { signal, passive: false });
  let press: { last: Spot; isDrag: boolean } | undefined;

  on("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    press = { last: spotOf(event), isDrag: false };
  });
  on("pointermove", (event) => {
    const at = spotOf(event);
    hover?.(at);
    if (!press) return;
    const by = { x: at.x - press.last.x, y: at.y - press.last.y };
    if (!press.isDrag && Math.hypot(by.x, by.y) < CLICK_SLACK) return;
    press = { last: at, isDrag: true };
    drag(by, event);
  });
  on("pointerup", (event) => {
    if (press && !press.isDrag && event.button === 0) click?.(spotOf(event));
    press = undefined;
  });
  on("pointercancel", () => (press = undefined));
  on("pointerleave", () => hover?.(undefined));
  on("contextmenu", (event) => event.preventDefault());
  on("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / 600), spotOf(event));
  });
}
