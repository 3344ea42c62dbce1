import type { ReportProblem } from "../problem";
import type { Block } from "../source/block";
import type { ByteSource } from "../source/byte-source";
import type { Channel } from "../source/source";

export interface OpenOptions {
  readonly report: ReportProblem;
  /** Called with 0 to 1 while a file has to be scanned. */
  readonly onProgress?: (fraction: number) => void;
}

/** What is in one file, and where. Channel ids are the file's own. */
export interface FileIndex {
  readonly profile?: string;
  readonly channels: readonly Channel[];
  readonly blocks: readonly Block[];
}

export interface Format {
  readonly name: string;
  /** Decides from the first bytes of the file; its name does not count. */
  recognizes(head: Uint8Array): boolean;
  index(file: ByteSource, options: OpenOptions): Promise<FileIndex>;
}
