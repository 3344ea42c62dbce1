import { messageOf } from "../problem";
import type { Block } from "../source/block";
import { BlockSource } from "../source/block-source";
import type { ByteSource } from "../source/byte-source";
import type { Channel, Source } from "../source/source";
import { earlier, later } from "../time";
import type { FileIndex, Format, OpenOptions } from "./format";
import { mcap } from "./mcap";

const FORMATS: readonly Format[] = [mcap];
const HEAD_BYTES = 4096;

/** Opens files as one recording, which then owns them. */
export async function openRecording(
  files: readonly ByteSource[],
  options: OpenOptions,
): Promise<Source> {
  const close = async () => {
    for (const file of files) await file.close?.();
  };
  const indexes: FileIndex[] = [];
  for (const file of files) {
    try {
      indexes.push(await indexFile(file, options));
    } catch (error) {
      await close();
      throw new Error(`Cannot open ${file.name}: ${messageOf(error)}`, { cause: error });
    }
  }
  const { profile, channels, blocks } = joinIndexes(indexes);
  const span = blocks[0] && {
    start: blocks.map(({ start }) => start).reduce(earlier),
    end: blocks.map(({ end }) => end).reduce(later),
  };
  const name = files.map((file) => file.name).join(", ");
  return new BlockSource({ name, profile, channels, span }, blocks, options.report, close);
}

async function indexFile(file: ByteSource, options: OpenOptions): Promise<FileIndex> {
  if (file.size === 0) throw new Error("the file is empty");
  const head = await file.read(0, Math.min(HEAD_BYTES, file.size));
  const format = FORMATS.find((candidate) => candidate.recognizes(head));
  if (!format) {
    const known = FORMATS.map(({ name }) => name).join(", ");
    throw new Error(`it is not a recording in a known format (${known})`);
  }
  return await format.index(file, options);
}

/** Each file's channel ids are moved past those of the files before it. */
function joinIndexes(indexes: readonly FileIndex[]): FileIndex {
  let channels: Channel[] = [];
  let blocks: Block[] = [];
  for (const index of indexes) {
    const shift = channels.reduce((next, { id }) => Math.max(next, id + 1), 0);
    channels = channels.concat(index.channels.map((each) => ({ ...each, id: each.id + shift })));
    blocks = blocks.concat(index.blocks.map((block) => shiftChannels(block, shift)));
  }
  return { profile: indexes.find(({ profile }) => profile)?.profile, channels, blocks };
}

function shiftChannels(block: Block, shift: number): Block {
  if (shift === 0) return block;
  return {
    ...block,
    channelIds: block.channelIds?.map((id) => id + shift),
    async unpack(bytes) {
      const batch = await block.unpack(bytes);
      return { ...batch, channelIds: batch.channelIds.map((id) => id + shift) };
    },
  };
}
