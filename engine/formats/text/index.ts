import type { ByteSource } from "../../source/byte-source";
import type { Format, OpenOptions } from "../format";
import { indexCsv } from "./csv";
import { findTable } from "./csv-table";
import { isText, readLines } from "./lines";
import { indexLog } from "./log";
import { findStamp } from "./log-times";

/** What kind of text a file is, and how it spells things, is settled from about this much of it. */
const SAMPLE_CHARACTERS = 1 << 19;

export const text: Format = {
  name: "CSV, text log",
  recognizes: isText,

  async index(file, options) {
    const sample = await readSample(file, options);
    const table = findTable(sample, options.timeColumn);
    // A log can print a table, but has stamped lines above it.
    const stampedAbove = sample
      .slice(0, table?.header.line)
      .filter((line) => findStamp(line)).length;
    if (table && table.timeColumns.length > 0 && stampedAbove < 5)
      return await indexCsv(file, table, options);
    if (sample.some((line) => findStamp(line)) && !(table && options.timeColumn)) {
      return await indexLog(file, sample, options);
    }
    if (sample.filter((line) => line.trim()).length === 1) {
      throw new Error("it has one line only, with no timestamp in it and no rows below it");
    }
    if (!table) {
      throw new Error(
        "it is text, but has neither lines with a timestamp nor rows under a header with a time column",
      );
    }
    const wanted =
      options.timeColumn === undefined ? "time column" : `column "${options.timeColumn}"`;
    const names = table.header.cells.join(", ").slice(0, 200);
    throw new Error(
      `it has no ${wanted} among ${names}. Choose one with --time-column, or name it "time"`,
    );
  },
};

async function readSample(file: ByteSource, options: OpenOptions): Promise<string[]> {
  let sample: string[] = [];
  let length = 0;
  for await (const lines of readLines(file, {
    ...options,
    report: () => undefined,
    onProgress: undefined,
  })) {
    sample = sample.concat(lines);
    length += lines.reduce((sum, line) => sum + line.length + 1, 0);
    if (length >= SAMPLE_CHARACTERS) break;
  }
  return sample;
}
