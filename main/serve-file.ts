import { createReadStream } from "node:fs";
import { readFile, realpath, stat } from "node:fs/promises";
import { join, sep } from "node:path";
import { Readable } from "node:stream";

import mime from "mime/lite";

/** Streaming a script piece by piece takes several times as long. */
const LARGEST_UNSTREAMED_BYTES = 8 << 20;

export const refused = (status: number) => new Response(undefined, { status });

/** The real path of the file that a URL's path names in a folder, unless it lies outside it. */
export async function resolveInside(folder: string, urlPath: string): Promise<string | undefined> {
  try {
    const root = await realpath(folder);
    const file = await realpath(join(root, decodeURIComponent(urlPath)));
    return file.startsWith(root + sep) && (await stat(file)).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

/** Answers a request with a file, or the one range of it that was asked for. */
export async function serveFile(
  file: string | undefined,
  request: Request,
  extraHeaders: Record<string, string>,
): Promise<Response> {
  if (!file) return refused(404);
  const { size } = await stat(file);
  const range = parseRange(request.headers.get("range"), size);
  const [start, end] = range ?? [0, size - 1];
  if (range && start > end) {
    return new Response(undefined, {
      status: 416,
      headers: { "content-range": `bytes */${size}` },
    });
  }
  const body =
    size <= LARGEST_UNSTREAMED_BYTES
      ? (await readFile(file)).subarray(start, end + 1)
      : (Readable.toWeb(createReadStream(file, { start, end })) as ReadableStream);
  return new Response(body, {
    status: range ? 206 : 200,
    headers: {
      ...extraHeaders,
      "content-type": mime.getType(file) ?? "application/octet-stream",
      "content-length": String(end - start + 1),
      "accept-ranges": "bytes",
      ...(range && { "content-range": `bytes ${start}-${end}/${size}` }),
    },
  });
}

function parseRange(header: string | null, size: number): [number, number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? "") ?? [];
  if (first) return [Number(first), Math.min(last ? Number(last) : size, size - 1)];
  return last ? [Math.max(0, size - Number(last)), size - 1] : undefined;
}
