import "./panel.css";

import type { ExtensionContext } from "@foxglove/extension";
import { createRoot } from "react-dom/client";

import { Panel } from "./Panel";

export function activate(extension: ExtensionContext): void {
  extension.registerPanel({
    name: "Latest message",
    initPanel(context) {
      const root = createRoot(context.panelElement);
      root.render(<Panel context={context} />);
      return () => root.unmount();
    },
  });
}
