import { messageOf } from "../../engine/problem";
import type { PanelId } from "../layout/model";
import { setPanelStatus } from "../state/panels";
import type { PanelDefinition } from "../ui/panel-definition";
import { PanelRuns } from "./panel-runs";
import type { PanelPolicy } from "./panel-session";
import { runPanel } from "./runtime/run-panel";

const TRUSTED: PanelPolicy = {
  mayControl: () => true,
  requestControl: () => Promise.resolve(true),
  mayUpdate: () => true,
};

/** Runs a built-in panel in an element. Gives the function that ends that. */
export function mountBuiltIn(
  id: PanelId,
  definition: PanelDefinition,
  element: HTMLElement,
): () => void {
  let runs: PanelRuns | undefined;
  let isMounted = true;
  definition.load().then(
    ({ initPanel }) => {
      if (!isMounted) return;
      runs = new PanelRuns(id, definition.title, TRUSTED, ({ setup, port }) => {
        // The last run's clean-up may not have arrived yet.
        element.replaceChildren();
        runPanel(initPanel, element, setup, port);
      });
    },
    (error: unknown) => setPanelStatus(id, { trouble: `It failed to load: ${messageOf(error)}` }),
  );
  return () => {
    isMounted = false;
    runs?.close();
  };
}
