import { messageOf, type Problem } from "../../engine/problem";
import { scanRules } from "../../engine/rules";
import type { Source } from "../../engine/source/source";
import { withRecording } from "../recording";
import { ClipPlan } from "./clips";
import type { Deliver, Task } from "./task";

const PROGRESS_STEP = 0.01;

/** A failure is delivered rather than thrown, as it concerns this input only. */
export async function checkInput(input: string, task: Task, deliver: Deliver): Promise<void> {
  const problems: Problem[] = [];
  const report = (problem: Problem) => problems.push(problem);

  async function scan(source: Source): Promise<void> {
    const { start = 0n, end = 0n } = source.info.span ?? {};
    const plan = new ClipPlan({ start, end });
    let shown = 0;
    for await (const { hits, time } of scanRules(source, task.rules, report)) {
      const progress = Number(time - start) / Number(end - start || 1n);
      if (hits.length === 0 && progress < shown + PROGRESS_STEP) continue;
      shown = progress;
      if (task.clips) for (const clip of hits.flatMap(({ clips }) => clips)) plan.add(clip);
      await deliver({ hits, start, progress, problems: problems.splice(0) });
    }
    if (!task.clips) return;
    for await (const clip of plan.write(source, input, task.clips)) await deliver({ clip });
  }

  try {
    await withRecording([input], report, scan, task.reading);
    await deliver({ problems });
  } catch (error) {
    await deliver({ problems, failure: messageOf(error) });
  }
}
