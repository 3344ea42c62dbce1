import { Command, CommanderError } from "commander";

import { messageOf } from "../engine/problem";
import { version } from "../package.json";
import { addAttachment } from "./attachment";
import { addCat } from "./cat";
import { addCheck } from "./check";
import { addConvert } from "./convert";
import { addExport } from "./export";
import { addExtension } from "./extension";
import { addInfo } from "./info";
import { addLaunch } from "./logging/launch";
import { addRecord } from "./logging/record";
import { addRelay } from "./logging/relay";
import { addRotate } from "./logging/rotate";
import { addOpen } from "./open";
import { addServe } from "./serve";
import { printable } from "./terminal";

const BAD_USAGE_OR_INPUT = 2;

const program = new Command("sightline")
  .description("An offline viewer for robot data")
  .version(version)
  .exitOverride();
addOpen(program);
addInfo(program);
addCat(program);
addExport(program);
addConvert(program);
addCheck(program);
addServe(program);
addRecord(program);
addRelay(program);
addRotate(program);
addLaunch(program);
addAttachment(program);
addExtension(program);

// A reader such as `head` may stop listening; that is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit(0);
});

program.parseAsync().catch((error: unknown) => {
  // Commander has printed its own message by now.
  if (!(error instanceof CommanderError))
    console.error(`sightline: ${printable(messageOf(error))}`);
  const wasHelp = error instanceof CommanderError && error.exitCode === 0;
  process.exitCode = wasHelp ? 0 : BAD_USAGE_OR_INPUT;
});
