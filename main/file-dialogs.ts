import { dirname, join } from "node:path";

import { dialog, type BrowserWindow, type OpenDialogOptions } from "electron";

/** From version 43, Electron would begin each dialog in Downloads. */
let lastFolder: string | undefined;

/** Empty where the user cancels. */
export async function askToOpen(
  window: BrowserWindow,
  options: OpenDialogOptions,
): Promise<string[]> {
  const defaultPath = lastFolder ?? options.defaultPath;
  const { filePaths } = await dialog.showOpenDialog(window, { ...options, defaultPath });
  if (filePaths[0]) lastFolder = dirname(filePaths[0]);
  return filePaths;
}

export async function askToSave(window: BrowserWindow, name: string): Promise<string | undefined> {
  const defaultPath = lastFolder ? join(lastFolder, name) : name;
  const { filePath } = await dialog.showSaveDialog(window, { defaultPath });
  if (filePath) lastFolder = dirname(filePath);
  return filePath || undefined;
}
