import { MCAP_MAGIC, Opcode } from "@mcap/core";

import type { ByteSource } from "../../source/byte-source";
import type { Metadata } from "../../source/source";
import { getSize64 } from "../../util/bytes";
import { crc32 } from "../../util/crc32";
import { BLOCK_BYTES, BlockList } from "../block-list";
import { FileWindow } from "../file-window";
import type { FileIndex, OpenOptions, StoredAttachment } from "../format";
import { partSkipped, scanStopped } from "../scan-problems";
import { attachmentReader, readAttachmentHead } from "./attachment";
import { chunkRecords, indexMessages, unpackChunk } from "./chunk";
import { Definitions, Fields, MESSAGE, readMetadata, RECORD_HEADER } from "./records";

/** Enough for an attachment's name and media type. */
const ATTACHMENT_HEAD_BYTES = 64 << 10;

/** Builds the index by reading every record, as far as the file makes sense. */
export async function scan(file: ByteSource, options: OpenOptions): Promise<FileIndex> {
  const window = new FileWindow(file, options.onProgress);
  const blocks = new BlockList(file, (bytes) => indexMessages(bytes));
  const definitions = new Definitions();
  const metadata: Metadata[] = [];
  const attachments: StoredAttachment[] = [];
  let profile: string | undefined;
  let hasLooseMessages = false;

  async function take(opcode: Opcode, offset: number, length: number): Promise<void> {
    if (opcode === Opcode.ATTACHMENT) {
      const head = await window.read(offset, Math.min(length, ATTACHMENT_HEAD_BYTES));
      const read = attachmentReader(file, offset, length);
      attachments.push({ ...readAttachmentHead(new Fields(head)), read });
      return;
    }
    const record = await window.read(offset, length);
    if (opcode === Opcode.CHUNK) {
      const messages = indexMessages(await chunkRecords(record), definitions);
      blocks.addPacked({ offset, length, unpack: unpackChunk }, messages);
    } else if (opcode === Opcode.HEADER) profile = new Fields(record).text() || undefined;
    else if (opcode === Opcode.METADATA) metadata.push(readMetadata(record));
    else if (opcode === Opcode.DATA_END && hasLooseMessages) {
      await checkDataSection(file, offset, new Fields(record).uint32(), options);
    } else definitions.add(record);
  }

  let offset = MCAP_MAGIC.length;
  try {
    while (offset < file.size) {
      const headBytes = Math.min(RECORD_HEADER + MESSAGE.data, file.size - offset);
      if (!window.has(offset, headBytes)) await window.load(offset, headBytes);
      const { view } = window;
      const at = offset - window.start;
      // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- unknown ones are skipped
      const opcode: Opcode = view.getUint8(at);
      if (opcode === Opcode.FOOTER) break;
      const length = headBytes < RECORD_HEADER ? Infinity : RECORD_HEADER + getSize64(view, at + 1);
      if (offset + length > file.size) throw new Error("the file ends in the middle of a record");
      if (view.getUint8(at) === 0) throw new Error("no record starts there");

      if (opcode === Opcode.MESSAGE) {
        if (length < RECORD_HEADER + MESSAGE.data) throw new Error("a record is damaged");
        const channelId = view.getUint16(at + RECORD_HEADER + MESSAGE.channelId, true);
        const time = view.getBigInt64(at + RECORD_HEADER + MESSAGE.logTime, true);
        hasLooseMessages = true;
        blocks.addLoose(channelId, time, offset, offset + length);
      } else {
        await take(opcode, offset, length).catch((error: unknown) => {
          const part = opcode === Opcode.CHUNK ? "chunk" : "record";
          options.report(partSkipped(file, part, offset, error));
        });
      }
      offset += length;
    }
  } catch (error) {
    options.report(scanStopped(file, offset, error));
  }

  const listed = blocks.finish();
  const channels = definitions
    .channels()
    .map((each) => ({ ...each, messageCount: blocks.count(each.id) }));
  const known = new Set(channels.map(({ id }) => id));
  if (listed.some(({ channelIds }) => channelIds?.some((id) => !known.has(id)))) {
    const message = `${file.name}: messages were skipped because their channel's record is lost`;
    options.report({ severity: "error", message });
  }
  return { profile, channels, blocks: listed, metadata, attachments };
}

/** Messages outside chunks have no other CRC than that of all the data. */
async function checkDataSection(
  file: ByteSource,
  end: number,
  expected: number,
  options: OpenOptions,
): Promise<void> {
  if (expected === 0) return;
  let crc = 0;
  for (let at = 0; at < end; at += BLOCK_BYTES) {
    crc = crc32(await file.read(at, Math.min(BLOCK_BYTES, end - at)), crc);
  }
  if (crc === expected) return;
  const message = `${file.name} fails its CRC check, so some of its values may be wrong`;
  options.report({ severity: "error", message });
}
