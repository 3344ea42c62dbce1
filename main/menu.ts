import { Menu, type MenuItemConstructorOptions } from "electron";

import type { Inputs } from "../preload/bridge";

export interface MenuActions {
  runCommand(id: string): void;
  open(inputs: Inputs): void;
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
    ...(process.platform === "darwin" ? [{ role: "appMenu" } as const] : []),
    {
      label: "&File",
      submenu: [
        command("source.open", "Open Recording…", "CmdOrCtrl+O"),
        command("source.openFolder", "Open Bag Folder…"),
        {
          label: "Open Recent",
          enabled: recent.length > 0,
          submenu: recent.map((inputs) => ({
            label: inputs.join(", ").replaceAll("&", "&&"),
            click: () => actions.open(inputs),
          })),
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
        command("app.shortcuts", "Keyboard Shortcuts"),
        separator,
        { role: "resetZoom" },
        { role: "zoomIn" },
        { role: "zoomOut" },
        { role: "togglefullscreen" },
        separator,
        { role: "toggleDevTools" },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
