import { messageOf } from "../../engine/problem";
import type { DocumentName, SavedDocument } from "../../preload/bridge";
import { main } from "../main-process";
import { setProblems } from "./problems";

/** A drag changes a document every frame; this is how much a crash can lose. */
const SAVE_DELAY_MS = 250;

const unsaved = new Map<DocumentName, SavedDocument>();

export function saveDocument(name: DocumentName, content: SavedDocument): void {
  if (unsaved.size === 0) setTimeout(flush, SAVE_DELAY_MS);
  unsaved.set(name, content);
}

export async function removeDocument(name: DocumentName): Promise<void> {
  unsaved.delete(name);
  await main.removeDocument(name);
}

function flush(): void {
  for (const [name, content] of unsaved) {
    main.writeDocument(name, content).then(
      () => setProblems(name, []),
      (error: unknown) => setProblems(name, [{ severity: "error", message: messageOf(error) }]),
    );
  }
  unsaved.clear();
}

window.addEventListener("beforeunload", flush);
