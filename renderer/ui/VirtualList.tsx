import { useVirtualizer } from "@tanstack/react-virtual";
import { useEffect, useRef, type ComponentProps, type ReactNode } from "react";

import { classes } from "./classes";
import styles from "./VirtualList.module.css";

interface VirtualListProps extends Omit<ComponentProps<"div">, "children"> {
  readonly count: number;
  readonly rowHeight: number | ((index: number) => number);
  /** A row to keep in view. */
  readonly reveal?: number;
  readonly children: (index: number) => ReactNode;
}

/** A scrolling list that renders only the rows in view. */
export function VirtualList({
  count,
  rowHeight,
  reveal,
  children,
  className,
  ...rest
}: VirtualListProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => (typeof rowHeight === "number" ? rowHeight : rowHeight(index)),
    overscan: 8,
  });
  useEffect(() => virtualizer.measure(), [virtualizer, rowHeight]);
  useEffect(() => {
    if (reveal !== undefined) virtualizer.scrollToIndex(reveal);
  }, [virtualizer, reveal]);

  return (
    <div ref={scroller} className={classes(styles.scroller, className)} tabIndex={0} {...rest}>
      <div
        className={styles.content}
        style={{ height: virtualizer.getTotalSize() }}
        role="presentation"
      >
        {virtualizer.getVirtualItems().map(({ index, start, size }) => (
          <div
            key={index}
            className={styles.row}
            style={{ top: start, height: size }}
            role="presentation"
          >
            {children(index)}
          </div>
        ))}
      </div>
    </div>
  );
}
