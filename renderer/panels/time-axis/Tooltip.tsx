import styles from "./Overlay.module.css";

export interface Reading {
  readonly color: string;
  readonly label: string;
  readonly value?: string;
  readonly detail?: string;
}

/** Beside the pointer, on the side that has more room. */
export function Tooltip({ x, readings }: { x: number; readings: readonly Reading[] }) {
  if (readings.length === 0) return undefined;
  const place =
    x < 0.5 ? { left: `calc(${x * 100}% + 12px)` } : { right: `calc(${100 - x * 100}% + 12px)` };
  return (
    <div className={styles.tooltip} role="tooltip" style={place}>
      {readings.map(({ color, label, value, detail }, index) => (
        <div key={index}>
          <Swatch color={color} />
          <span>
            <bdi>{label}</bdi>
          </span>
          <b>{value}</b>
          <small>{detail}</small>
        </div>
      ))}
    </div>
  );
}

export function Swatch({ color }: { readonly color: string }) {
  return <i className={styles.swatch} style={{ color }} />;
}
