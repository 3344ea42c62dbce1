import { accessSync, constants, existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

import { messageOf } from "../../engine/problem";
import type { Schema } from "../../engine/source/source";
import { encodeText } from "../../engine/util/bytes";
import { getField } from "../../engine/util/values";
import { describeFileError } from "../../local/file-errors";
import { now } from "../logger/clock";
import { makeFolder } from "../record/file-names";
import type { ServerChannel } from "../server/options";
import type { TelemetryServer } from "../server/server";

export const ROTATE_SERVICE = "/data_tamer/loggers/rotate";
export const ROTATE_TOPIC = "/data_tamer/rotate_dir";

export interface Rotatable {
  /** Closes the present file and goes on in that folder; or rejects, and goes on where it was. */
  rotate(directory: string): Promise<unknown>;
}

export interface CoordinatorOptions {
  /** Clients can rotate only to folders within this one. Relative folders start from it. */
  readonly root: string;
}

/** Moves all who follow it to a new folder, when the program or one of the server's clients asks. */
export class Coordinator {
  readonly #root: string;
  readonly #channel: ServerChannel;
  readonly #followers = new Set<Rotatable>();
  #directory: string | undefined;

  constructor(server: TelemetryServer, { root }: CoordinatorOptions) {
    this.#root = resolve(root);
    this.#channel = server.addChannel({
      topic: ROTATE_TOPIC,
      encoding: "json",
      schema: schemaOf("msg/LogDir", { directory: "string" }),
      latched: true,
    });
    server.addService({
      name: ROTATE_SERVICE,
      type: "data_tamer_tools/srv/Rotate",
      requestSchema: schemaOf("srv/Rotate_Request", { directory: "string" }),
      responseSchema: schemaOf("srv/Rotate_Response", { success: "boolean", message: "string" }),
      handler: (request) => this.#answer(getField(request, "directory")),
    });
  }

  /** For a sink in this process. Resolves, once it is in the present folder, to what ends this. */
  async add(follower: Rotatable): Promise<() => void> {
    this.#followers.add(follower);
    if (this.#directory !== undefined) await follower.rotate(this.#directory);
    return () => this.#followers.delete(follower);
  }

  /** Gives the folder's full path, once the followers in this process have moved. */
  async rotate(folder: string): Promise<string> {
    const directory = resolve(this.#root, folder);
    makeFolder(directory);
    try {
      accessSync(directory, constants.W_OK);
    } catch (cause) {
      throw new Error(`Cannot write in ${directory}: ${describeFileError(cause)}`, { cause });
    }
    this.#directory = directory;
    this.#channel.send(now(), encodeText(JSON.stringify({ directory })));
    await Promise.all(Array.from(this.#followers, (follower) => follower.rotate(directory)));
    return directory;
  }

  async #answer(folder: unknown): Promise<{ success: boolean; message: string }> {
    try {
      if (typeof folder !== "string" || folder === "")
        throw new Error("The request names no directory");
      if (!isWithin(this.#root, resolve(this.#root, folder)))
        throw new Error(`${folder} is outside the log root, ${this.#root}`);
      return { success: true, message: await this.rotate(folder) };
    } catch (error) {
      return { success: false, message: messageOf(error) };
    }
  }
}

/** Also where links lead. Neither folder need exist yet. */
export function isWithin(root: string, directory: string): boolean {
  const way = relative(realPathOf(root), realPathOf(directory));
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}

function schemaOf(name: string, types: Record<string, string>): Schema {
  const properties = Object.fromEntries(
    Object.entries(types).map(([key, type]) => [key, { type }]),
  );
  const data = encodeText(JSON.stringify({ type: "object", properties }));
  return { name: `data_tamer_tools/${name}`, encoding: "jsonschema", data };
}
