import { FileUp } from "lucide-react";
import { useEffect, useState, type DragEvent as ReactDragEvent } from "react";

import { main, pathOf } from "../main-process";
import { EmptyState } from "../ui/EmptyState";
import { describeInputs } from "./describe-inputs";
import styles from "./DropZone.module.css";
import { openRecording } from "./open-recording";

/** Covers the window while files are dragged over it, extensions' frames included. */
export function DropZone() {
  const [isActive, setActive] = useState(false);

  useEffect(() => {
    const onEnter = ({ dataTransfer }: DragEvent) => {
      if (dataTransfer?.types.includes("Files")) setActive(true);
    };
    addEventListener("dragenter", onEnter);
    return () => removeEventListener("dragenter", onEnter);
  }, []);

  function onDrop(event: ReactDragEvent): void {
    event.preventDefault();
    setActive(false);
    const files = [...event.dataTransfer.files];
    const paths = files.map(pathOf);
    if (paths.every(Boolean)) return void main.open(paths);
    // A file dragged from a mail or an archive may have no path.
    const { name } = describeInputs(files.map((file) => file.name));
    void openRecording(name, { kind: "recording", files, urls: [] });
  }

  if (!isActive) return undefined;
  return (
    <div
      className={styles.zone}
      onDragOver={(event) => event.preventDefault()}
      onDragLeave={() => setActive(false)}
      onClick={() => setActive(false)}
      onDrop={onDrop}
    >
      <EmptyState icon={FileUp} title="Drop to open">
        Recordings, bag folders, layouts and .foxe extensions
      </EmptyState>
    </div>
  );
}
