import { useEffect, useRef, useState, type PointerEvent, type ReactNode } from "react";

import type { SeriesRange } from "../../../extensions-sdk/api";
import { trackDrag } from "../../ui/drag";
import styles from "./Overlay.module.css";
import { panned, valueAt, zoomed, type ChangeRange } from "./ranges";

const CLICK_SLOP = 3;
const ZOOM_PER_PIXEL = 0.002;

/** As fractions of the area, from its left and its bottom. */
export interface Spot {
  readonly x: number;
  readonly y: number;
  /** Of the area, in pixels. */
  readonly width: number;
}

interface OverlayProps {
  readonly range: SeriesRange;
  readonly onRange: ChangeRange;
  readonly onHover?: (x: number | undefined) => void;
  readonly onClick?: (spot: Spot) => void;
  readonly children: (hover: Spot | undefined) => ReactNode;
}

/** Lies over a chart, and takes the pointer: the wheel zooms, a drag pans. */
export function Overlay({ range, onRange, onHover, onClick, children }: OverlayProps) {
  const element = useRef<HTMLDivElement>(null);
  const [hover, setHover] = useState<Spot>();

  function spotAt({ clientX, clientY }: { clientX: number; clientY: number }): Spot {
    const { left, bottom, width, height } = element.current!.getBoundingClientRect();
    return { x: (clientX - left) / width, y: (bottom - clientY) / height, width };
  }

  // React's wheel listeners are passive, and so cannot keep Ctrl+wheel from zooming the page.
  useEffect(() => {
    const target = element.current!;
    function onWheel(event: WheelEvent): void {
      event.preventDefault();
      const { x, width } = spotAt(event);
      const factor = Math.exp(event.deltaY * ZOOM_PER_PIXEL);
      onRange((now) => panned(zoomed(now, x, factor), event.deltaX / width));
    }
    target.addEventListener("wheel", onWheel, { passive: false });
    return () => target.removeEventListener("wheel", onWheel);
  }, [onRange]);

  function onPointerDown(press: PointerEvent): void {
    const grabbed = spotAt(press);
    trackDrag(
      press,
      {
        move: (event) => onRange(() => panned(range, grabbed.x - spotAt(event).x)),
        click: () => onClick?.(grabbed),
      },
      CLICK_SLOP,
    );
  }

  function hoverAt(spot: Spot | undefined): void {
    setHover(spot);
    onHover?.(spot && valueAt(range, spot.x));
  }

  return (
    <div
      ref={element}
      className={styles.overlay}
      data-testid="plot-area"
      onPointerDown={onPointerDown}
      onPointerMove={(event) => hoverAt(event.buttons ? undefined : spotAt(event))}
      onPointerLeave={() => hoverAt(undefined)}
      onDoubleClick={() => onRange(undefined)}
    >
      {children(hover)}
    </div>
  );
}
