import { openRecording } from "../engine/formats/open";
import type { ReportProblem } from "../engine/problem";
import type { Source } from "../engine/source/source";
import { fileSource, resolveInputs } from "../local/inputs";

/** Opens the inputs as one recording for as long as `use` runs. */
export async function withRecording(
  inputs: readonly string[],
  report: ReportProblem,
  use: (source: Source) => Promise<void> | void,
): Promise<void> {
  const files = await Promise.all((await resolveInputs(inputs)).map(fileSource));
  const source = await openRecording(files, { report });
  try {
    await use(source);
  } finally {
    await source.close();
  }
}
