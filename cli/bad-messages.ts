import { messageOf, type ReportProblem } from "../engine/problem";

/** Counts the messages that do not decode, to report each topic once at the end. */
export class BadMessages {
  readonly #byTopic = new Map<string, { count: number; cause: string }>();

  add(topic: string, error: unknown): void {
    const { count, cause } = this.#byTopic.get(topic) ?? { count: 0, cause: messageOf(error) };
    this.#byTopic.set(topic, { count: count + 1, cause });
  }

  report(report: ReportProblem): void {
    for (const [topic, { count, cause }] of this.#byTopic) {
      const skipped = count === 1 ? "1 malformed message was" : `${count} malformed messages were`;
      report({ severity: "warning", message: `${topic}: ${skipped} skipped: ${cause}` });
    }
  }
}
