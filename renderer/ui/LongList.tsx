import { useLayoutEffect, useRef, useState, type ComponentProps, type ReactNode } from "react";

import { clamp } from "../../engine/util/numbers";
import { classes } from "./classes";
import { useSize } from "./use-size";
import styles from "./VirtualList.module.css";

/** Well under the browser's largest element, also on a dense screen. */
const TALLEST = 6_000_000;
const SPARE_ROWS = 6;

interface LongListProps extends Omit<ComponentProps<"div">, "children"> {
  readonly count: number;
  readonly rowHeight: number;
  /** One more row, which stays at the top. */
  readonly header?: ReactNode;
  readonly minWidth?: number;
  /** A row to keep in view. */
  readonly reveal?: number;
  readonly children: (index: number) => ReactNode;
}

/** Millions of rows of one height, at a cost that does not grow with their number. */
export function LongList(props: LongListProps) {
  const { count, rowHeight, header, minWidth, reveal, children, className, ...rest } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const visible = useSize(scroller).height - (header ? rowHeight : 0);
  const height = Math.min(TALLEST, count * rowHeight);
  // Beyond the tallest, a pixel of scrolling moves the rows by more than one.
  const gearing = height < TALLEST ? 1 : (count * rowHeight - visible) / (height - visible);
  const top = clamp(scrollTop, 0, height - visible);

  useLayoutEffect(() => {
    const element = scroller.current!;
    if (reveal === undefined || visible <= 0) return;
    const [least, most] = [(reveal + 1) * rowHeight - visible, reveal * rowHeight];
    const wanted = clamp(element.scrollTop * gearing, least, most);
    element.scrollTop = Math.ceil(wanted / gearing);
    setScrollTop(element.scrollTop);
  }, [reveal, rowHeight, visible, gearing]);

  const offset = Math.round(top * gearing);
  const first = Math.max(0, Math.floor(offset / rowHeight) - SPARE_ROWS);
  const end = Math.min(count, Math.ceil((offset + visible) / rowHeight) + SPARE_ROWS);
  return (
    <div
      ref={scroller}
      className={classes(styles.scroller, className)}
      tabIndex={0}
      onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
      {...rest}
    >
      {header && (
        <div className={styles.header} style={{ height: rowHeight, minWidth }} role="presentation">
          {header}
        </div>
      )}
      <div
        className={styles.content}
        style={{ height, minWidth, overflow: "clip" }}
        role="presentation"
      >
        {Array.from({ length: Math.max(0, end - first) }, (_, at) => first + at).map((index) => (
          <div
            key={index}
            className={styles.row}
            style={{ top: top + index * rowHeight - offset, height: rowHeight }}
            role="presentation"
          >
            {children(index)}
          </div>
        ))}
      </div>
    </div>
  );
}
