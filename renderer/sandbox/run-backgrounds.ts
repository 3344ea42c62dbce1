import { useExtensions } from "../state/extensions";
import { Background } from "./background";

/** Keeps one `Background` for each enabled extension. */
export function runBackgrounds(): void {
  const parent = document.body.appendChild(document.createElement("div"));
  parent.hidden = true;
  const byRun = new Map<string, Background>();

  function follow(): void {
    const enabled = useExtensions
      .getState()
      .extensions.filter((extension) => extension.enabled && !extension.isStopped);
    for (const [run, background] of byRun) {
      if (enabled.some((extension) => extension.run === run)) continue;
      byRun.delete(run);
      background.close();
    }
    for (const extension of enabled) {
      if (!byRun.has(extension.run)) byRun.set(extension.run, new Background(extension, parent));
    }
  }
  useExtensions.subscribe(follow);
  follow();
}
