import { join } from "node:path";

import { app, Menu, protocol } from "electron";

import { homeFolder } from "../local/home";
import { APP_SCHEME, EXTENSION_SCHEME } from "../preload/bridge";
import { setUpGraphics } from "./graphics";
import { parseLaunch, type Launch } from "./launch";
import { startWorkbench } from "./workbench";

const home = homeFolder();
const launch = parseLaunch(process.argv, process.defaultApp);

setUpGraphics();
// Or Electron would build a menu of its own first.
Menu.setApplicationMenu(null);
app.setName("Sightline");
app.setPath("userData", join(home, "chromium"));

const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
protocol.registerSchemesAsPrivileged([
  { scheme: APP_SCHEME, privileges: { ...privileges, codeCache: true } },
  { scheme: EXTENSION_SCHEME, privileges },
]);

if (app.requestSingleInstanceLock(launch)) {
  const workbench = app.whenReady().then(() => startWorkbench(home));
  const open = (request: Launch) => void workbench.then((started) => started.launch(request));
  open(launch);
  app.on("second-instance", (_event, _argv, _folder, request) => open(request as Launch));
  app.on("open-file", (event, path) => {
    event.preventDefault();
    open({ inputs: [path] });
  });
  app.on("window-all-closed", () => app.quit());
} else {
  console.error("Sightline is running already; it takes over from here.");
  app.quit();
}
