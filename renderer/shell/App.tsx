import { useEffect } from "react";

import { useShell } from "../state/shell";
import { useSource } from "../state/source";
import { usesKey } from "../ui/keys";
import styles from "./App.module.css";
import { AppBar } from "./AppBar";
import { runShortcut } from "./commands";
import { DropZone } from "./DropZone";
import { Notices } from "./Notices";
import { Sidebar } from "./sidebar/Sidebar";
import { StartScreen } from "./StartScreen";
import { Timeline } from "./timeline/Timeline";
import { Workspace } from "./workspace/Workspace";

export function App() {
  const sourceName = useSource((state) => state.summary?.name);
  const isOpening = useSource((state) => state.opening !== undefined);
  const { skipsStart, dialog } = useShell();
  const hasSource = sourceName !== undefined;

  useEffect(() => {
    document.title = hasSource ? `${sourceName} – Sightline` : "Sightline";
  }, [hasSource, sourceName]);

  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      if (!usesKey(event) && runShortcut(event)) event.preventDefault();
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <div className={styles.app}>
      <AppBar />
      <div className={styles.middle}>
        <Sidebar />
        <main className={styles.main} aria-busy={isOpening}>
          {hasSource || skipsStart ? <Workspace /> : <StartScreen />}
        </main>
      </div>
      {hasSource && <Timeline />}
      <Notices />
      <DropZone />
      {dialog}
    </div>
  );
}
