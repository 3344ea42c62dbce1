import { withUnpackedSnapshots } from "../data-tamer/unpack-recording";
import type { ReportProblem } from "../problem";
import { spanOf } from "../source/block";
import { BlockSource } from "../source/block-source";
import type { ByteSource } from "../source/byte-source";
import type { Channel, Source, SourceInfo } from "../source/source";
import { blobSpool, type Spool } from "../source/spool";
import { findDenseSpan } from "./dense-span";
import type { FileIndex, IndexOptions, OpenOptions } from "./format";
import { indexFiles } from "./index-files";
import { joinIndexes } from "./join";
import { isLatched, latchedMessages } from "./latched";
import { JOURNAL_SUFFIX, METADATA_NAME, splitBagOf } from "./rosbag2/folder";
import { completeSchemas } from "./schemas";

/** Opens files as one recording, which then owns them. */
export async function openRecording(
  files: readonly ByteSource[],
  options: OpenOptions,
): Promise<Source> {
  const spools: Spool[] = [];
  const createSpool = () => {
    spools.push((options.createSpool ?? blobSpool)());
    return spools.at(-1)!;
  };
  const close = async () => {
    for (const file of [...files, ...(options.latchedFrom ?? [])]) await file.close?.();
    for (const spool of spools) await spool.close?.();
  };
  try {
    const index = await indexRecording(files, { ...options, createSpool });
    const info = await describe(nameOf(files), index);
    reportTypeConflicts(info.channels, options.report);
    const blocks = new BlockSource(index.blocks, options.report);
    const filled = info.channels.filter((each) => each.messageCount > 0).map(({ id }) => id);
    const source: Source = {
      info,
      read: (query) => blocks.read(query),
      // Seeking a channel that has no messages could mean reading every block.
      latest: (ids, time) => blocks.latest(new Set(filled.filter((id) => ids.has(id))), time),
      async readAttachment(id) {
        const attachment = index.attachments?.[id];
        if (!attachment) throw new Error(`The recording has no attachment ${id}`);
        return await attachment.read();
      },
      close,
    };
    return await withUnpackedSnapshots(source, options);
  } catch (error) {
    await close();
    throw error;
  }
}

async function indexRecording(
  files: readonly ByteSource[],
  options: IndexOptions,
): Promise<FileIndex> {
  if (files.length === 0) throw new Error("There is no file to open");
  const indexes = await indexFiles(files, options);
  const start = spanOf(indexes.flatMap(({ blocks }) => blocks))?.start;
  if (!options.latchedFrom?.length || start === undefined) return joinIndexes(indexes);

  const others = joinIndexes(await indexFiles(options.latchedFrom, options));
  const latched = await latchedMessages(
    new BlockSource(others.blocks, options.report),
    others.channels,
    start,
  );
  const channels = others.channels
    .filter(isLatched)
    .map((each) => ({
      ...each,
      messageCount: latched.channelIds.filter((id) => id === each.id).length,
    }))
    .filter(({ messageCount }) => messageCount > 0);
  const channelIds = channels.map(({ id }) => id);
  const block = {
    file: files[0]!,
    offset: 0,
    length: 0,
    start,
    end: start,
    channelIds,
    unpack: () => latched,
  };
  return joinIndexes([{ channels, blocks: [block] }, ...indexes]);
}

async function describe(name: string, index: FileIndex): Promise<SourceInfo> {
  const { profile, blocks, metadata, parameters } = index;

  return {
    name,
    profile,
    channels: await completeSchemas(index),
    span: spanOf(blocks),
    denseSpan: await findDenseSpan(index),
    metadata,
    attachments: index.attachments?.map(({ name, mediaType, size, logTime, createTime }, id) => ({
      id,
      name,
      mediaType,
      size,
      logTime,
      createTime,
    })),
    parameters,
  };
}

function nameOf(files: readonly ByteSource[]): string {
  const names = files
    .map(({ name }) => name)
    .filter((name) => !name.endsWith(METADATA_NAME) && !name.endsWith(JOURNAL_SUFFIX));
  const bag = splitBagOf(names[0] ?? "");
  const isOneBag =
    names.length > 1 && bag !== undefined && names.every((name) => splitBagOf(name) === bag);
  return isOneBag ? `${bag} (${names.length} parts)` : names.join(", ");
}

function reportTypeConflicts(channels: readonly Channel[], report: ReportProblem): void {
  const types = new Map<string, Set<string>>();
  for (const { topic, schema } of channels) {
    if (schema?.name) types.set(topic, (types.get(topic) ?? new Set<string>()).add(schema.name));
  }
  for (const [topic, names] of types) {
    if (names.size === 1) continue;
    report({
      severity: "warning",
      message: `${topic} has several types: ${[...names].join(", ")}`,
    });
  }
}
