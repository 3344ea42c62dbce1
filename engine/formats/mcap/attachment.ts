import type { ByteSource } from "../../source/byte-source";
import { crc32 } from "../../util/crc32";
import type { StoredAttachment } from "../format";
import { checkSize } from "../limits";
import { Fields, RECORD_HEADER } from "./records";

/** Reads the fields before an Attachment record's data. */
export function readAttachmentHead(fields: Fields): Omit<StoredAttachment, "read"> {
  const [logTime, createTime] = [fields.time(), fields.time()];
  return {
    logTime,
    createTime,
    name: fields.text(),
    mediaType: fields.text(),
    size: fields.size(),
  };
}

export function attachmentReader(file: ByteSource, offset: number, length: number) {
  return async (): Promise<Uint8Array> => {
    checkSize(length, "the attachment");
    const record = await file.read(offset, length);
    const fields = new Fields(record);
    const { name, size } = readAttachmentHead(fields);
    const data = fields.bytes(size);
    const covered = record.subarray(RECORD_HEADER, fields.at);
    const crc = fields.uint32();
    if (crc !== 0 && crc !== crc32(covered))
      throw new Error(`the attachment ${name} fails its CRC check`);
    return data;
  };
}
