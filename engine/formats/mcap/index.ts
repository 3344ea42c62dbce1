import { MCAP_MAGIC } from "@mcap/core";

import { messageOf } from "../../problem";
import type { ByteSource } from "../../source/byte-source";
import { getSize64, startsWith, viewOf } from "../../util/bytes";
import { indexRebuilt } from "../block-list";
import type { Format } from "../format";
import { scan } from "./scan";
import { indexFromSummary } from "./summary";

/** The Footer's fields, of which the first is where the summary starts. */
const FOOTER_BYTES = 8 + 8 + 4;

export const mcap: Format = {
  name: "MCAP",
  recognizes: (head) => startsWith(head, MCAP_MAGIC),

  async index(file, options) {
    const summaryStart = await readSummaryStart(file);
    if (summaryStart === undefined) {
      options.report(indexRebuilt(file, "it was cut short or never closed, so it has no index"));
    } else if (summaryStart > 0) {
      try {
        const index = await indexFromSummary(file, options);
        if (index) return index;
      } catch (error) {
        options.report(indexRebuilt(file, `its index is damaged (${messageOf(error)})`));
      }
    }
    return await scan(file, options);
  },
};

/** 0 where the writer chose to write no summary; absent where the file has no footer. */
async function readSummaryStart(file: ByteSource): Promise<number | undefined> {
  const length = FOOTER_BYTES + MCAP_MAGIC.length;
  if (file.size < MCAP_MAGIC.length + length) return undefined;
  const tail = await file.read(file.size - length, length);
  return startsWith(tail.subarray(FOOTER_BYTES), MCAP_MAGIC)
    ? getSize64(viewOf(tail), 0)
    : undefined;
}
