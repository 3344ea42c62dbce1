import "./ui/base.css";

import { createRoot } from "react-dom/client";

import { main, serveMain } from "./main-process";
import { runBackgrounds } from "./sandbox/run-backgrounds";
import { runScripts } from "./scripts/run-scripts";
import { App } from "./shell/App";
import { followLayoutInEngine } from "./shell/engine-sync";
import { preloadPanels } from "./shell/panel-catalog";
import { prepareForCrashes } from "./shell/recovery";
import { windowApi } from "./shell/window-api";
import { setInstalled, useExtensions } from "./state/extensions";
import { loadLayouts } from "./state/layouts";
import { loadSettings } from "./state/settings";
import { useShell } from "./state/shell";

await Promise.all([
  loadSettings().then(loadLayouts),
  main.listExtensions().then(setInstalled),
  main.listPermissions().then((permissions) => useExtensions.setState({ permissions })),
  main.listRecent().then((recent) => useShell.setState({ recent })),
]);
followLayoutInEngine();
prepareForCrashes();
preloadPanels();
await serveMain(windowApi);
runBackgrounds();
runScripts();
createRoot(document.getElementById("root")!).render(<App />);
