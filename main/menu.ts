import { join } from "node:path";

import { app, dialog, Menu, type MenuItemConstructorOptions } from "electron";

import type { Inputs } from "../preload/bridge";
import { license, version } from "../package.json";

const isMac = process.platform === "darwin";

export interface MenuActions {
  runCommand(id: string): void;
  open(inputs: Inputs): void;
  clearRecent(): void;
}

/** The page handles the keys itself, so the menu only shows them. */
export function setMenu(recent: readonly Inputs[], actions: MenuActions): void {
  const command = (id: string, label: string, accelerator?: string) => ({
    id,
    label,
    accelerator,
    registerAccelerator: false,
    click: () => actions.runCommand(id),
  });
  const separator = { type: "separator" } as const;
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: "appMenu" } as const] : []),
    {
      label: "&File",
      submenu: [
        command("source.open", "Open Recording…", "CmdOrCtrl+O"),
        command("source.openFolder", "Open Bag Folder…"),
        command("source.openUrl", "Open URL…"),
        command("live.connect", "Connect to a Robot…", "CmdOrCtrl+Shift+O"),
        {
          label: "Open Recent",
          enabled: recent.length > 0,
          submenu: [
            ...recent.map((inputs) => ({
              label: inputs.join(", ").replaceAll("&", "&&"),
              click: () => actions.open(inputs),
            })),
            separator,
            { label: "Clear This List", click: () => actions.clearRecent() },
          ],
        },
        command("source.clip", "Save Clip…"),
        command("source.close", "Close Recording"),
        separator,
        command("layout.import", "Import Layout…"),
        command("layout.export", "Export Layout…"),
        command("extension.install", "Install Extension…"),
        separator,
        { role: "quit" },
      ],
    },
    { role: "editMenu" },
    {
      label: "&View",
      submenu: [
        command("app.palette", "Command Palette…", "CmdOrCtrl+K"),
        command("app.sidebar", "Toggle Sidebar", "CmdOrCtrl+B"),
        separator,
        { role: "resetZoom" },
        { role: "zoomIn" },
        { role: "zoomOut" },
        { role: "togglefullscreen" },
        separator,
        { role: "toggleDevTools" },
      ],
    },
    ...(isMac ? [{ role: "windowMenu" } as const] : []),
    {
      label: "&Help",
      role: "help",
      submenu: [
        command("app.shortcuts", "Keyboard Shortcuts"),
        { id: "about", label: "About Sightline", click: showAbout },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

function showAbout(): void {
  const { electron, chrome } = process.versions;
  const notices = join(process.resourcesPath, "THIRD-PARTY-NOTICES.txt");
  const lines = [
    `Electron ${electron}, Chromium ${chrome}`,
    `${license} licence.${app.isPackaged ? ` The licences of its parts are in ${notices}` : ""}`,
  ];
  void dialog.showMessageBox({ message: `Sightline ${version}`, detail: lines.join("\n") });
}
