import { useLayoutEffect, useRef, useState, type ReactNode } from "react";
import { createPortal } from "react-dom";

import { useSize } from "../../ui/use-size";
import { Chart, type Picture } from "./chart";
import styles from "./Plot.module.css";

interface ChartViewProps {
  readonly picture: Picture;
  /** Whether more is still to come for this view. */
  readonly isBusy: boolean;
  readonly colorScheme: string | undefined;
  readonly testId?: string;
  /** Laid over the area within the axes. */
  readonly children: ReactNode;
}

export function ChartView({ picture, isBusy, colorScheme, testId, children }: ChartViewProps) {
  const area = useRef<HTMLDivElement>(null);
  const size = useSize(area);
  const [chart, setChart] = useState<Chart>();
  useLayoutEffect(() => {
    const created = new Chart(area.current!);
    setChart(created);
    return () => created.destroy();
  }, []);
  useLayoutEffect(() => {
    if (size.width > 0) chart?.draw(picture, size);
  }, [chart, picture, size, colorScheme]);
  return (
    <div className={styles.body}>
      <div ref={area} className={styles.chart} data-testid={testId ?? "chart"} aria-busy={isBusy} />
      {chart && createPortal(children, chart.overlay)}
    </div>
  );
}
