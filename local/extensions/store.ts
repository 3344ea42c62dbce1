import * as fs from "node:fs";
import { mkdir, mkdtemp, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

import * as z from "zod";

import { describeFileError } from "../file-errors";
import { removeLeftovers } from "../leftovers";
import { PermissionFile } from "../permissions";
import { SavedFile } from "../saved-file";
import { manifestOf, readArchive, readFolder, type Contents } from "./contents";
import { DEFAULT_MAIN, parseManifest, type Manifest } from "./manifest";

export interface InstalledExtension extends Manifest {
  readonly folder: string;
  /** Rises with each install of this id. */
  readonly revision: number;
  readonly enabled: boolean;
}

/**
 * Installed extensions, each unpacked in `extensions/<id>@<revision>`. An install fills a scratch
 * folder and renames it into place, and the highest revision counts, so there is always one whole
 * version. The app and the CLI can use the store at the same time.
 */
export class ExtensionStore {
  readonly folder: string;
  readonly #settings: SavedFile<{ disabled: string[] }>;
  readonly #permissions: PermissionFile;

  constructor(home: string) {
    this.folder = join(home, "extensions");
    const settings = z.object({ disabled: z.array(z.string()) });
    this.#settings = new SavedFile(join(this.folder, "settings.json"), settings);
    this.#permissions = new PermissionFile(home);
  }

  list(report?: (message: string) => void): InstalledExtension[] {
    const { disabled } = this.#settings.readOr({ disabled: [] }, report);
    const newest = new Map(this.#copies().map((copy) => [copy.id, copy]));
    return [...newest.values()].flatMap(({ id, folder, revision }) => {
      try {
        const manifest = parseManifest(fs.readFileSync(join(folder, "package.json"), "utf8"));
        const main = fs.existsSync(join(folder, manifest.main)) ? manifest.main : DEFAULT_MAIN;
        return { ...manifest, id, main, folder, revision, enabled: !disabled.includes(id) };
      } catch (error) {
        report?.(`The extension in ${folder} is damaged: ${describeFileError(error)}`);
        return [];
      }
    });
  }

  /** Takes a `.foxe` or a folder. */
  async install(path: string): Promise<Manifest> {
    try {
      const isFolder = (await stat(path)).isDirectory();
      return await this.installContents(await (isFolder ? readFolder(path) : readArchive(path)));
    } catch (error) {
      throw new Error(`Cannot install ${path}: ${describeFileError(error)}`, { cause: error });
    }
  }

  async installContents(contents: Contents): Promise<Manifest> {
    const manifest = manifestOf(contents);
    if (!contents.has(manifest.main) && !contents.has(DEFAULT_MAIN)) {
      throw new Error(`its bundle, ${manifest.main}, is missing`);
    }
    await mkdir(this.folder, { recursive: true });
    removeLeftovers(this.folder, /^\.(installing|removing)-/);
    const scratch = await mkdtemp(join(this.folder, ".installing-"));
    try {
      for (const [path, bytes] of contents) {
        await mkdir(dirname(join(scratch, path)), { recursive: true });
        await writeFile(join(scratch, path), bytes, { flush: true });
      }
      const older = this.#copies().filter(({ id }) => id === manifest.id);
      const revision = Math.max(Date.now(), (older.at(-1)?.revision ?? 0) + 1);
      await rename(scratch, join(this.folder, `${manifest.id}@${revision}`));
      for (const { folder } of older) await rm(folder, { recursive: true, force: true });
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
    return manifest;
  }

  /** Its permissions go with it. */
  async remove(anyCaseId: string): Promise<void> {
    const id = anyCaseId.toLowerCase();
    const copies = this.#copies().filter((copy) => copy.id === id);
    if (copies.length === 0) throw new Error(`No extension with the id ${anyCaseId} is installed`);
    this.#permissions.forget(id);
    for (const { folder } of copies) {
      const hidden = join(this.folder, `.removing-${id}-${Date.now()}`);
      await rename(folder, hidden);
      await rm(hidden, { recursive: true, force: true });
    }
    this.setEnabled(id, true);
  }

  setEnabled(id: string, enabled: boolean): void {
    const { disabled } = this.#settings.readOr({ disabled: [] });
    if (disabled.includes(id) !== enabled) return;
    const others = disabled.filter((each) => each !== id);
    this.#settings.write({ disabled: enabled ? others : [...others, id] });
  }

  /** By id, oldest first. */
  #copies(): { id: string; revision: number; folder: string }[] {
    return (fs.existsSync(this.folder) ? fs.readdirSync(this.folder) : [])
      .flatMap((name) => {
        const [, id, revision] = /^([^.].*)@(\d+)$/.exec(name) ?? [];
        return id ? { id, revision: Number(revision), folder: join(this.folder, name) } : [];
      })
      .sort((a, b) => a.id.localeCompare(b.id) || a.revision - b.revision);
  }
}
