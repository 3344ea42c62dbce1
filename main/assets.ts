import { pathToFileURL } from "node:url";

import type { BrowserWindow } from "electron";

import { LocalAssets } from "../local/assets";
import type { MainApi } from "../preload/bridge";
import { askToOpen } from "./file-dialogs";

/** Only a dialog adds a place, so no layout, recording or extension can. */
export function assetApi(home: string, window: BrowserWindow) {
  const assets = new LocalAssets(home);
  return {
    readAsset: (uri) => assets.read(uri),
    async chooseAsset(kind) {
      const [path] = await askToOpen(window, {
        title: kind === "file" ? "Choose a file" : "Choose a folder of ROS packages",
        properties: [kind === "file" ? "openFile" : "openDirectory"],
      });
      if (path) assets.allow(path);
      return path && pathToFileURL(path).href;
    },
    forgetAssets: () => assets.forget(),
  } satisfies Partial<MainApi>;
}
