import * as fs from "node:fs";
import { dirname } from "node:path";

import * as z from "zod";

import { messageOf } from "../engine/problem";
import { describeIssue } from "../engine/rpc/guard";
import { describeFileError, errorCode } from "./file-errors";
import { removeLeftovers } from "./leftovers";

const FORMAT_VERSION = 1;
const versioned = z.looseObject({ sightlineFormat: z.int().positive() });

class NewerFormat extends Error {}

/** A JSON file of saved state. It is replaced atomically, and never where we cannot read it. */
export class SavedFile<Content extends object> {
  readonly #path: string;
  readonly #schema: z.ZodType<Content>;

  constructor(path: string, schema: z.ZodType<Content>) {
    this.#path = path;
    this.#schema = schema;
  }

  /** `undefined` where there is no file. Throws where it is damaged, or from a newer version. */
  read(): Content | undefined {
    let content;
    try {
      const parsed: unknown = JSON.parse(fs.readFileSync(this.#path, "utf8"));
      const { sightlineFormat, ...rest } = versioned.parse(parsed);
      if (sightlineFormat <= FORMAT_VERSION) content = this.#schema.parse(rest);
    } catch (error) {
      if (errorCode(error) === "ENOENT") return undefined;
      const cause = error instanceof z.ZodError ? describeIssue(error) : describeFileError(error);
      throw new Error(`${this.#path} is damaged, and is kept as it is: ${cause}`, { cause: error });
    }
    if (content) return content;
    throw new NewerFormat(`${this.#path} is from a newer Sightline, and is kept as it is`);
  }

  /** Moves a damaged file aside first. Refuses to replace a newer one. */
  write(content: Content): void {
    try {
      this.read();
    } catch (error) {
      if (error instanceof NewerFormat) throw error;
      fs.renameSync(this.#path, `${this.#path}.damaged-${Date.now()}`);
    }
    const text = JSON.stringify({ ...content, sightlineFormat: FORMAT_VERSION }, undefined, 2);
    const temporary = `${this.#path}.${process.pid}.partial`;
    try {
      fs.mkdirSync(dirname(this.#path), { recursive: true });
      fs.writeFileSync(temporary, text, { flush: true });
      fs.renameSync(temporary, this.#path);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw new Error(`Cannot save ${this.#path}: ${describeFileError(error)}`, { cause: error });
    }
    removeLeftovers(dirname(this.#path), /\.json\.\d+\.partial$/);
  }

  /** As `read`, for state that the app can do without. */
  readOr(fallback: Content, report?: (message: string) => void): Content {
    try {
      return this.read() ?? fallback;
    } catch (error) {
      report?.(messageOf(error));
      return fallback;
    }
  }

  remove(): void {
    fs.rmSync(this.#path, { force: true });
  }
}
