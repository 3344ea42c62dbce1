import type { ReactNode } from "react";

import styles from "./PanelToolbar.module.css";

/** A row of controls at the top of a panel. */
export function PanelToolbar({ children }: { readonly children: ReactNode }) {
  return <div className={styles.toolbar}>{children}</div>;
}
