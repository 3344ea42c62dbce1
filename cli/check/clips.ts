import { createHash } from "node:crypto";
import { mkdir } from "node:fs/promises";
import { join, parse } from "node:path";

import { writeMcap } from "../../engine/formats/mcap/write";
import type { Source, TimeSpan } from "../../engine/source/source";
import { earlier, formatSeconds, later } from "../../engine/time";
import { writeOutput } from "../../local/output-file";
import type { Task } from "./task";

const LONGEST_STEM = 60;

/** The stretches of a recording to keep. Clips that overlap become one. */
export class ClipPlan {
  readonly #recording: TimeSpan;
  /** In order, and apart. */
  readonly #spans: TimeSpan[] = [];

  constructor(recording: TimeSpan) {
    this.#recording = recording;
  }

  /** Takes clips in the order of their hits, so a new one can overlap only the last few. */
  add(clip: TimeSpan): void {
    let start = later(clip.start, this.#recording.start);
    let end = earlier(clip.end, this.#recording.end);
    for (let last; (last = this.#spans.at(-1)) && last.end >= start; this.#spans.pop()) {
      start = earlier(start, last.start);
      end = later(end, last.end);
    }
    this.#spans.push({ start, end });
  }

  /** Gives the path of each file as it is done. */
  async *write(source: Source, input: string, { folder, force }: NonNullable<Task["clips"]>) {
    // A fleet's recordings often differ in their folders only.
    const hash = createHash("sha256").update(input).digest("hex").slice(0, 8);
    const stem = parse(input)
      .name.replace(/[^\p{L}\p{N}._-]/gu, "_")
      .slice(0, LONGEST_STEM);
    for (const span of this.#spans) {
      await mkdir(folder, { recursive: true });
      const path = join(folder, `${stem}-${hash}-${formatSeconds(span.start)}.mcap`);
      await writeOutput(path, { force }, (write) =>
        writeMcap(source, { ...span, keepLatched: true }, { write }),
      );
      yield path;
    }
  }
}
