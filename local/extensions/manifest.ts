import { posix } from "node:path";

import * as z from "zod";

import { messageOf } from "../../engine/problem";

const optionalText = z.string().trim().min(1).optional().catch(undefined);
const requiredText = (key: string) => {
  const message = `its package.json has no "${key}"`;
  return z.string(message).trim().min(1, message);
};

const packageSchema = z.object(
  {
    name: requiredText("name"),
    version: requiredText("version"),
    main: optionalText,
    publisher: optionalText,
    displayName: optionalText,
    description: optionalText,
    files: z.array(z.string()).optional().catch(undefined),
  },
  "its package.json is not an object",
);

export const DEFAULT_MAIN = "dist/extension.js";

export interface Manifest {
  /** `<publisher>.<name>`, normalised as Foxglove's packager does. */
  readonly id: string;
  readonly name: string;
  readonly publisher: string;
  readonly version: string;
  readonly displayName: string;
  readonly description: string;
  /** The bundle's path within the extension. */
  readonly main: string;
  readonly files?: readonly string[];
}

/** Throws a cause that reads on from "Cannot install X: ". */
export function parseManifest(text: string): Manifest {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new Error(`its package.json is not valid JSON (${messageOf(error)})`, { cause: error });
  }
  const parsed = packageSchema.safeParse(json);
  if (!parsed.success) throw new Error(parsed.error.issues[0]?.message);
  const { name, version, main = DEFAULT_MAIN, description = "", files } = parsed.data;

  const [, scope, bareName = name] = /^@([^/]+)\/(.+)$/.exec(name) ?? [];
  const publisher = parsed.data.publisher ?? scope ?? "";
  const publisherPart = publisher.toLowerCase().replace(/\W/g, "");
  if (!publisherPart) throw new Error('its package.json has no "publisher"');
  // The id becomes a folder and a host name. With a second dot, `a.b.c` would count as part of the
  // site `b.c`, and so share that extension's process.
  const id = `${publisherPart}.${bareName.toLowerCase().replace(/[^\w-]+/g, "-")}`;
  if (id.length > 200 || URL.parse(`https://${id}`)?.host !== id) {
    throw new Error(`its name "${name}" cannot be made into an id`);
  }

  const displayName = parsed.data.displayName ?? name;
  return { id, name, publisher, version, displayName, description, main: innerPath(main), files };
}

/** Normalises a path within an extension, and throws where it leads outside. */
export function innerPath(path: string): string {
  const normal = posix.normalize(path.replaceAll("\\", "/")).replace(/\/$/, "");
  if (/^(\/|\.\.(\/|$)|[a-z]:)|\0/i.test(normal)) {
    throw new Error(`the path "${path}" leads outside the extension`);
  }
  return normal;
}
