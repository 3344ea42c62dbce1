import { Option, type Command } from "commander";

import { TIME_UNITS, type TextOptions } from "../engine/formats/format";
import { isLatched } from "../engine/formats/latched";
import { openRecording } from "../engine/formats/open";
import type { ReportProblem } from "../engine/problem";
import type { Source } from "../engine/source/source";
import { fileSpool } from "../local/file-spool";
import { earlierParts, earlierPartsToOffer, openInputs, resolveInputs } from "../local/inputs";
import { clearProgress, showProgress } from "./terminal";

export interface InputOptions extends TextOptions {
  readonly latched?: boolean;
}

/** The options of every command that reads recordings. */
export function addInputOptions(command: Command): Command {
  return command
    .optionsGroup("Reading:")
    .option("--latched", "take latched topics, such as /tf_static, from before the start")
    .option("--timezone <zone>", "of times in text that name none (default: local)")
    .option("--encoding <name>", "of text that is not Unicode (default: windows-1252)")
    .option("--time-column <name>", "the CSV column that holds the time")
    .addOption(new Option("--time-unit <unit>", "of that column").choices(TIME_UNITS))
    .addOption(new Option("--date-order <order>", "of CSV dates").choices(["dmy", "mdy"]))
    .addOption(new Option("--decimal <mark>", "of CSV numbers").choices(["point", "comma"]));
}

/** Opens the inputs as one recording for as long as `use` runs. `paths` are the files that it reads. */
export async function withRecording(
  inputs: readonly string[],
  report: ReportProblem,
  use: (source: Source, paths: readonly string[]) => Promise<void> | void,
  options: InputOptions = {},
): Promise<void> {
  const paths = await resolveInputs(inputs);
  const siblings = options.latched ? await earlierParts(paths) : [];
  const files = await openInputs([...paths, ...siblings]);
  const source = await openRecording(files.slice(0, paths.length), {
    ...options,
    report,
    latchedFrom: files.slice(paths.length),
    createSpool: fileSpool,
    onProgress: (fraction) => showProgress("Scanning", fraction),
  }).finally(clearProgress);
  try {
    if (!options.latched) await hintAtEarlierParts(source, paths);
    await use(source, [...paths, ...siblings]);
  } finally {
    clearProgress();
    await source.close();
  }
}

async function hintAtEarlierParts({ info }: Source, paths: readonly string[]): Promise<void> {
  const hasLatched = info.channels.some((each) => isLatched(each) && each.messageCount > 0);
  if (hasLatched || !info.profile?.startsWith("ros")) return;
  if ((await earlierPartsToOffer(paths)).length === 0) return;
  console.error(
    "sightline: note: this is a later part of a split bag. Open its folder for all of it, " +
      "or add --latched for topics such as /tf_static from the earlier parts",
  );
}
