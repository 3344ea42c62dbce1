import type { Asset } from "../../extensions-sdk/api";
import type { Source } from "../source/source";

/** What the source itself has under an address: a live server's answer, or an attachment. */
export async function sourceAsset(source: Source, uri: string): Promise<Asset | undefined> {
  if (source.fetchAsset && /^(package|file):/i.test(uri)) return await source.fetchAsset(uri);
  const names = [uri, uri.replace(/^\w+:\/\//, "")];
  const attachment = source.info.attachments?.findLast(({ name }) => names.includes(name));
  const data = attachment && (await source.readAttachment?.(attachment.id));
  // A copy, since a view would take the rest of its buffer along to the panel.
  return data && { data: new Uint8Array(data), mediaType: attachment.mediaType };
}
