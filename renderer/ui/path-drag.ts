import { useEffect, useRef, type DragEvent as ReactDragEvent } from "react";
import * as z from "zod";

const MEDIA_TYPE = "application/x-sightline-path";
const draggedSchema = z.object({ path: z.string(), topic: z.string() });

/** A topic or a field on its way to a panel. */
export type DraggedPath = z.infer<typeof draggedSchema>;

/** Props for an element that can be dragged onto a panel, or as text into any field. */
export function draggablePath(dragged: DraggedPath) {
  return {
    draggable: true,
    onDragStart({ dataTransfer }: ReactDragEvent) {
      dataTransfer.setData(MEDIA_TYPE, JSON.stringify(dragged));
      dataTransfer.setData("text/plain", dragged.path);
      dataTransfer.effectAllowed = "copy";
    },
  };
}

/** Makes an element take dropped topics and fields. Gives the function that ends that. */
function acceptPaths(element: HTMLElement, onDrop: (dragged: DraggedPath) => void): () => void {
  const listening = new AbortController();
  const on = (type: "dragover" | "dragleave" | "drop", handle?: (data: DataTransfer) => void) =>
    element.addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.includes(MEDIA_TYPE)) return;
        event.preventDefault();
        element.toggleAttribute("data-drop-target", type === "dragover");
        handle?.(event.dataTransfer);
      },
      { signal: listening.signal },
    );
  on("dragover");
  on("dragleave");
  on("drop", (data) => onDrop(draggedSchema.parse(JSON.parse(data.getData(MEDIA_TYPE)))));
  return () => listening.abort();
}

export function usePathDrop(element: HTMLElement, onDrop: (dragged: DraggedPath) => void): void {
  const latest = useRef(onDrop);
  latest.current = onDrop;
  useEffect(() => acceptPaths(element, (dragged) => latest.current(dragged)), [element]);
}
