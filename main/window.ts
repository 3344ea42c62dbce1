import { join } from "node:path";

import { BrowserWindow, nativeTheme, screen, type Rectangle } from "electron";
import * as z from "zod";

import { SavedFile } from "../local/saved-file";

const DEFAULT_SIZE = { width: 1440, height: 900 };

const placementSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional(),
  maximized: z.boolean().optional(),
});

/** The window, where the user last left it and within the screen. */
export function createWindow(home: string, dist: string): BrowserWindow {
  const placement = new SavedFile(join(home, "window.json"), placementSchema);
  const { bounds, maximized } = placement.readOr({});
  const window = new BrowserWindow({
    ...fitToScreen(bounds),
    minWidth: 640,
    minHeight: 400,
    title: "Sightline",
    autoHideMenuBar: true,
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#101216" : "#e9ebef",
    webPreferences: {
      preload: join(dist, "preload", "index.cjs"),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // A modal `alert` from an extension would freeze the whole app.
      disableDialogs: true,
      backgroundThrottling: false,
    },
  });
  if (maximized) window.maximize();
  window.on("close", () => {
    try {
      placement.write({ bounds: window.getNormalBounds(), maximized: window.isMaximized() });
    } catch (error) {
      console.error(error);
    }
  });
  return window;
}

function fitToScreen(wanted: Rectangle | undefined): Rectangle {
  const area = (wanted ? screen.getDisplayMatching(wanted) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min((wanted ?? DEFAULT_SIZE).width, area.width);
  const height = Math.min((wanted ?? DEFAULT_SIZE).height, area.height);
  const place = (at: number | undefined, start: number, room: number) =>
    Math.round(at === undefined ? start + room / 2 : Math.min(Math.max(at, start), start + room));
  return {
    x: place(wanted?.x, area.x, area.width - width),
    y: place(wanted?.y, area.y, area.height - height),
    width,
    height,
  };
}
