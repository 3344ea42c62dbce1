import { join } from "node:path";

import { nativeTheme, session, shell } from "electron";

import { sleep } from "../engine/util/async";
import { APP_ORIGIN, type Inputs } from "../preload/bridge";
import { serveApp } from "./app-scheme";
import { assetApi } from "./assets";
import { confine } from "./confine";
import { reloadAfterCrashes } from "./crashes";
import { documentApi } from "./documents";
import { stopFrames } from "./extensions/frames";
import { ExtensionManager } from "./extensions/manager";
import { serveExtensions } from "./extensions/scheme";
import type { Launch } from "./launch";
import { setMenu } from "./menu";
import { NetworkGate } from "./network/gate";
import { Opener } from "./opener";
import { outputApi } from "./outputs";
import { Permissions } from "./permissions";
import { Recent } from "./recent";
import { createWindow } from "./window";
import { WindowLink } from "./window-link";

const DIST = join(__dirname, "..");
/** The first picture waits this long for a recording, rather than flash the start screen. */
const LONGEST_BLANK_MS = 500;

/** Wires main's parts to the one window. */
export function startWorkbench(home: string) {
  const link = new WindowLink();
  let launching: Promise<void> | undefined;
  const report = (message: string) => link.tell("reportProblem", message);

  const network: NetworkGate = new NetworkGate(session.defaultSession, (subject, origin) =>
    permissions.request(subject, origin),
  );
  const permissions = new Permissions(home, {
    report,
    ask: async (subject, permission) =>
      (await link.window()).call.askPermission(subject, permission),
    async onChange(decisions) {
      await network.follow(decisions);
      link.tell("permissionsChanged", decisions);
    },
  });
  const extensions = new ExtensionManager(
    home,
    (installed) => {
      link.tell("extensionsChanged", installed);
      // Removing an extension, here or in the CLI, removes its permissions.
      void permissions.reload();
    },
    report,
  );
  const recent = new Recent(home, (list) => {
    link.tell("recentChanged", list);
    showMenu(list);
  });

  const gated = network.follow(permissions.list());
  serveApp(DIST);
  serveExtensions(DIST, (id) => extensions.find(id));
  const window = createWindow(home, DIST);
  const contents = window.webContents;
  const opener = new Opener({ window, link, extensions, network, recent });
  confine(contents, (url) => link.tell("offerLink", url));

  function showMenu(list: readonly Inputs[]): void {
    setMenu(list, {
      runCommand: (id) => link.tell("runCommand", id),
      open: (inputs) => void opener.open(inputs),
      clearRecent: () => recent.clear(),
    });
  }

  link.serve(contents, {
    ...documentApi(home, report),
    ...outputApi(
      window,
      () => [...opener.openedFiles],
      (message) => link.tell("notify", "error", message),
    ),
    ...assetApi(home, window),
    async ready() {
      // The page starts no extension or script before this returns.
      await gated;
      await Promise.race([launching, sleep(LONGEST_BLANK_MS)]);
    },
    choose: (what) => opener.choose(what),
    open: (inputs) => opener.open(inputs),
    openRecording: (inputs, manner) => opener.openRecording(inputs, manner),
    listRecent: () => recent.list(),
    clearRecent: () => recent.clear(),
    setTheme: (theme) => void (nativeTheme.themeSource = theme),
    openLink: (url) => void shell.openExternal(url),
    openDevTools: () => contents.openDevTools({ mode: "detach" }),

    listExtensions: () => extensions.list(),
    readExtensionText: (id, file) => extensions.readText(id, file),
    setExtensionEnabled: (id, enabled) => extensions.setEnabled(id, enabled),
    removeExtension: (id) => extensions.remove(id),
    stopExtension: (id) =>
      stopFrames(contents, id, async () => (await link.window()).call.removeFrames(id)),
    listImportableExtensions: () => extensions.listImportable(),
    importExtension: (id) => extensions.import(id),

    listPermissions: () => permissions.list(),
    requestPermission: (subject, permission) => permissions.request(subject, permission),
    decidePermission: (decision) => permissions.decide(decision),
    forgetPermission: (subject, permission) => permissions.forget(subject, permission),
  });

  reloadAfterCrashes(window, link);
  void window.loadURL(`${APP_ORIGIN}/index.html`);
  showMenu(recent.list());

  async function launch({ inputs, layout }: Launch): Promise<void> {
    if (window.isMinimized()) window.restore();
    window.focus();
    if (layout) await opener.open([layout], "layout");
    await opener.open(inputs);
  }
  return { launch: (request: Launch) => (launching = launch(request)) };
}
