import { writeOutput } from "../../local/output-file";
import type { InputOptions } from "../recording";
import { clearProgress, print, printable, problemPrinter, showProgress } from "../terminal";
import { findInputs } from "./find-inputs";
import { JUNIT_END, JUNIT_START, Suite } from "./junit";
import { counted, HitTable, jsonLine } from "./lines";
import { rulesFromExpressions, rulesFromFile } from "./load-rules";
import { checkAll } from "./pool";
import type { Task } from "./task";

const EXIT = { clean: 0, hits: 1, unreadable: 2 };

export interface Options extends InputOptions {
  readonly rule?: string[];
  readonly rules?: string[];
  readonly json?: boolean;
  readonly junit?: string;
  readonly clips?: string;
  readonly clipMargin: number;
  readonly jobs: number;
  readonly force?: boolean;
}

export async function check(names: string[], options: Options): Promise<void> {
  const { rule = [], rules: files = [], clips, junit, force = false } = options;
  if (rule.length + files.length === 0) throw new Error("Give --rule EXPRESSION or --rules FILE");
  const rules = [
    ...rulesFromExpressions(rule, clips === undefined ? undefined : options.clipMargin),
    ...(await Promise.all(files.map(rulesFromFile))).flat(),
  ];
  if (rules.length === 0) throw new Error(`There is no enabled rule in ${files.join(", ")}`);
  const task = {
    rules,
    reading: options,
    clips: clips === undefined ? undefined : { folder: clips, force },
  };
  const inputs = await findInputs(names, clips);
  if (junit === undefined) {
    await checkAndPrint(inputs, task, options);
    return;
  }

  // The report is opened first, so that a path that cannot be written costs no long run.
  await writeOutput(junit, { force, inputs: [...inputs, ...files] }, async (write) => {
    await write(JUNIT_START);
    await checkAndPrint(inputs, task, options, write);
    await write(JUNIT_END);
  });
}

async function checkAndPrint(
  inputs: readonly string[],
  task: Task,
  { json, jobs }: Options,
  writeJunit?: (xml: string) => Promise<void>,
): Promise<void> {
  const report = problemPrinter();
  const table = new HitTable(task.rules);
  const total = { inputs: 0, withHits: 0, failed: 0, hits: 0 };
  for (const [input, results] of checkAll(inputs, task, jobs)) {
    const suite = new Suite(input, task.rules);
    const hitsBefore = total.hits;
    for await (const findings of results) {
      const { hits = [], start = 0n, problems = [], progress, clip, failure } = findings;
      suite.add(findings);
      for (const each of problems) report({ ...each, message: `${input}: ${each.message}` });
      if (hits.length > 0) {
        const heading = !json && total.hits === hitsBefore ? table.heading(input) : "";
        const lines = hits.map((hit) =>
          json ? jsonLine(input, task.rules, hit) : table.line(hit, start),
        );
        total.hits += hits.length;
        clearProgress();
        await print(heading + lines.join(""));
      }
      if (clip !== undefined && !json) await print(`  Wrote ${printable(clip)}\n`);
      if (failure !== undefined) {
        total.failed++;
        const message = failure.includes(input) ? failure : `${input}: ${failure}`;
        report({ severity: "error", message });
      }
      if (progress !== undefined)
        showProgress("Checking", (total.inputs + progress) / inputs.length);
    }
    total.inputs++;
    if (total.hits > hitsBefore) total.withHits++;
    await writeJunit?.(suite.toXml());
  }
  clearProgress();
  process.exitCode = total.failed > 0 ? EXIT.unreadable : total.hits > 0 ? EXIT.hits : EXIT.clean;
  if (json) return;
  const found =
    total.hits > 0 ? `${counted(total.hits, "hit")} in ${total.withHits} of` : "No hits in";
  const failed = total.failed > 0 ? `; ${total.failed} could not be checked` : "";
  await print(`${found} ${counted(total.inputs, "input")}${failed}\n`);
}
