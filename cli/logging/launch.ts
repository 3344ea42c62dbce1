import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";

import { Command } from "commander";
import { parse } from "yaml";
import * as z from "zod";

import { messageOf } from "../../engine/problem";
import { describeIssue } from "../../engine/rpc/guard";
import { describeFileError } from "../../local/file-errors";
import { addRelayOptions, startRelay, type RelayOptions } from "./relay";
import { addOutputOptions, Run, type OutputOptions } from "./run";

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const section = z.record(z.string(), z.union([scalar, z.array(scalar)])).nullish();
const launchSchema = z.strictObject({
  source: z.string(),
  "log-root": z.string().default("."),
  relay: section,
  logs: z.union([z.boolean(), section]),
});
const FOLDER_OPTIONS = ["output-dir", "log-root"];

export function addLaunch(program: Command): void {
  program
    .command("launch")
    .description("Start a relay, a log recorder and a coordinator from one YAML file")
    .argument("<file.yaml>")
    .action(async (path: string) => {
      const { source, relay, logs } = await readLaunchFile(path).catch((error: unknown) => {
        const reason = describeFileError(error).split("\n")[0]!.replace(/:$/, "");
        throw new Error(`Cannot launch ${path}: ${reason}`);
      });
      await Run.until((run) => startRelay(run, source, relay, logs));
    });
}

async function readLaunchFile(path: string) {
  const parsed = launchSchema.safeParse(parse(await readFile(path, "utf8")));
  if (!parsed.success) throw new Error(describeIssue(parsed.error));
  const { source, "log-root": root, relay, logs } = parsed.data;
  const folder = dirname(path);
  const logOptions = addOutputOptions(new Command("logs"), "rosout");
  return {
    source,
    relay: optionsOf(
      addRelayOptions(new Command("relay")),
      { "log-root": root, ...relay },
      folder,
    ) as RelayOptions,
    logs:
      logs === false
        ? undefined
        : (optionsOf(logOptions, logs === true ? {} : logs, folder) as OutputOptions),
  };
}

/** Reads a section as that command's flags, so that both have the same names, defaults and checks. */
function optionsOf(command: Command, values: z.infer<typeof section>, folder: string): unknown {
  const optionOf = (name: string) => command.options.find(({ long }) => long === `--${name}`);
  const flags = Object.entries(values ?? {}).flatMap(([name, value]) => {
    const option = optionOf(name) ?? optionOf(`no-${name}`);
    if (!option) throw new Error(`${command.name()} has no option ${name}`);
    if (option.required !== (typeof value !== "boolean"))
      throw new Error(
        `${command.name()}.${name} takes ${option.required ? "a value" : "true or false"}`,
      );
    if (!option.required) return value === option.negate ? [] : option.long!;
    const texts = [value].flat().map(String);
    return texts.map(
      (text) => `--${name}=${FOLDER_OPTIONS.includes(name) ? resolve(folder, text) : text}`,
    );
  });
  try {
    return command
      .exitOverride()
      .configureOutput({ writeErr: () => undefined })
      .parse(flags, { from: "user" })
      .opts();
  } catch (cause) {
    throw new Error(`in ${command.name()}, ${messageOf(cause).replace(/^error: /, "")}`, { cause });
  }
}
