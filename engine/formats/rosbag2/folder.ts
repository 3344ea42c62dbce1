import { getField } from "../../util/values";

export const METADATA_NAME = "metadata.yaml";
export const JOURNAL_SUFFIX = "-wal";
const RECORDING_NAME = /\.(?:mcap|db3|bag|ulg)(?:\.zstd?|\.active)?$/i;
const PART_NAME = /^(.*)_\d+(\.(?:mcap|db3|bag))(?:\.zstd?|\.active)?$/i;
/** ROS 1 puts the time at which each part began before its number. */
const ROS1_DATE = /_?\d{4}(?:-\d\d){5}$/;

const uncompressedName = (name: string) => name.replace(/\.zstd?$/i, "");

export function compareNames(a: string, b: string): number {
  return a.localeCompare(b, "en", { numeric: true });
}

/** The same for all parts of a split bag; absent for a name that is no part's. */
export function splitBagOf(name: string): string | undefined {
  const match = PART_NAME.exec(name);
  return match ? `${match[1]!.replace(ROS1_DATE, "")}${match[2]!}` : undefined;
}

/**
 * Which of a folder's files make up its recording, in order, and which parts are missing.
 * `metadata` is the text of its `metadata.yaml`, if it has one.
 */
export async function pickBagFiles(
  names: readonly string[],
  metadata?: string,
): Promise<{ picked: string[]; missing: string[] }> {
  // Playing a compressed bag can leave an unpacked copy of a part beside it.
  const parts = new Map<string, string>();
  for (const name of names.filter((each) => RECORDING_NAME.test(each)).sort(compareNames)) {
    if (!name.startsWith(".")) parts.set(uncompressedName(name), name);
  }
  const listed = metadata === undefined ? [] : await listedParts(metadata);
  const found = listed.flatMap((name) => parts.get(name) ?? []);
  const picked = found.length > 0 ? found : [...parts.values()];
  const journals = picked
    .map((name) => name + JOURNAL_SUFFIX)
    .filter((name) => names.includes(name));
  return {
    picked: [...picked, ...journals],
    missing: found.length > 0 ? listed.filter((name) => !parts.has(name)) : [],
  };
}

/** None where the text is damaged: the parts themselves say all that is needed. */
async function listedParts(metadata: string): Promise<string[]> {
  const { parse } = await import("yaml");
  try {
    const root = parse(metadata, { logLevel: "error" }) as unknown;
    const paths = ["rosbag2_bagfile_information", "relative_file_paths"].reduce(getField, root);
    // Older versions start each path with the folder's name. No path can lead out of the folder.
    const names = (paths as string[]).map((path) => uncompressedName(path.split(/[\\/]/).at(-1)!));
    return [...new Set(names)];
  } catch {
    return [];
  }
}
