import { existsSync, mkdirSync, readFileSync, watch } from "node:fs";
import { join } from "node:path";

import { session } from "electron";

import { findForeignExtensions } from "../../local/extensions/other-viewers";
import { ExtensionStore, type InstalledExtension } from "../../local/extensions/store";
import { extensionOrigin, type ImportableExtension } from "../../preload/bridge";

const SETTLE_MS = 100;

/** The store as the running app sees it. It follows what the CLI installs and removes, too. */
export class ExtensionManager {
  readonly #store: ExtensionStore;
  readonly #onChange: (installed: InstalledExtension[]) => void;
  readonly #report: (message: string) => void;
  #installed: InstalledExtension[];

  constructor(
    home: string,
    onChange: (installed: InstalledExtension[]) => void,
    report: (message: string) => void,
  ) {
    this.#store = new ExtensionStore(home);
    this.#onChange = onChange;
    this.#report = report;
    this.#installed = this.#store.list(report);
    let settling: NodeJS.Timeout | undefined;
    try {
      mkdirSync(this.#store.folder, { recursive: true });
      watch(this.#store.folder, () => {
        clearTimeout(settling);
        settling = setTimeout(() => this.#refresh(), SETTLE_MS);
      });
    } catch {
      report("Extensions installed from the command line will appear only after a restart");
    }
  }

  list(): InstalledExtension[] {
    return this.#installed;
  }

  find(id: string): InstalledExtension | undefined {
    return this.#installed.find((extension) => extension.id === id);
  }

  readText(id: string, name: string): string | undefined {
    const folder = this.find(id)?.folder;
    if (!folder || !existsSync(join(folder, name))) return undefined;
    return readFileSync(join(folder, name), "utf8");
  }

  /** Gives a line for the user. */
  async install(path: string): Promise<string> {
    const { displayName, version } = await this.#store.install(path);
    this.#refresh();
    return `Installed ${displayName} ${version}`;
  }

  async remove(id: string): Promise<void> {
    await this.#store.remove(id);
    this.#refresh();
  }

  setEnabled(id: string, enabled: boolean): void {
    this.#store.setEnabled(id, enabled);
    this.#refresh();
  }

  listImportable(): ImportableExtension[] {
    return findForeignExtensions().filter(({ id }) => !this.find(id));
  }

  async import(id: string): Promise<void> {
    const found = findForeignExtensions().find((extension) => extension.id === id);
    if (!found) throw new Error(`${id} is no longer there to import`);
    await this.install(found.folder);
  }

  #refresh(): void {
    const before = this.#installed;
    this.#installed = this.#store.list(this.#report);
    for (const { id } of before.filter((extension) => !this.find(extension.id))) {
      void session.defaultSession.clearStorageData({ origin: extensionOrigin(id) });
    }
    if (JSON.stringify(before) !== JSON.stringify(this.#installed)) this.#onChange(this.#installed);
  }
}
