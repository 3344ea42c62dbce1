import type { ReportProblem } from "../problem";
import type { Block } from "../source/block";
import type { ByteSource } from "../source/byte-source";
import type { Attachment, Channel, SourceInfo } from "../source/source";
import type { Spool } from "../source/spool";
import type { Nanos } from "../time";

/** `serial` is how spreadsheets count: in days since the end of 1899, on the clock of the zone. */
export const TIME_UNITS = ["s", "ms", "us", "ns", "serial"] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

/** Answers to what a text log or a CSV file can leave open. */
export interface TextOptions {
  /** For times that name no zone: `Europe/Berlin`, `UTC`, `+08:00`. The local zone by default. */
  readonly timezone?: string;
  readonly timeColumn?: string;
  /** For a time column of plain numbers. */
  readonly timeUnit?: TimeUnit;
  /** Whether 01/02/2024 starts with its day or its month. */
  readonly dateOrder?: "dmy" | "mdy";
  readonly decimal?: "point" | "comma";
  /** For text that is neither UTF-8 nor UTF-16: `windows-1251`, `gbk`… */
  readonly encoding?: string;
}

export interface OpenOptions extends TextOptions {
  readonly report: ReportProblem;
  /** Called with 0 to 1 while files have to be scanned. */
  readonly onProgress?: (fraction: number) => void;
  /** Other parts of a split bag. Only their latched messages are taken, and moved to the start. */
  readonly latchedFrom?: readonly ByteSource[];
  /** Blobs by default. */
  readonly createSpool?: () => Spool;
}

export interface IndexOptions extends OpenOptions {
  /** Gives a spool that is freed when the recording is closed. */
  readonly createSpool: () => Spool;
  /** The file of the same name with `-wal` added, in which SQLite keeps its latest writes. */
  readonly journal?: ByteSource;
}

export interface StoredAttachment extends Omit<Attachment, "id"> {
  read(): Promise<Uint8Array>;
}

/** What is in one file, and where. Channel ids are the file's own. */
export interface FileIndex extends Pick<SourceInfo, "profile" | "metadata" | "parameters"> {
  readonly channels: readonly Channel[];
  /** In the order in which they were written. */
  readonly blocks: readonly Block[];
  readonly attachments?: readonly StoredAttachment[];
  /** When recording began, where messages can be stamped earlier than that. */
  readonly began?: Nanos;
  /** Asks for each definition to be tried on a message. It costs a read for each channel. */
  readonly checkSchemas?: boolean;
}

export interface Format {
  readonly name: string;
  /** Decides from the first bytes of the file; its name does not count. */
  recognizes(head: Uint8Array): boolean;
  index(file: ByteSource, options: IndexOptions): Promise<FileIndex>;
}
