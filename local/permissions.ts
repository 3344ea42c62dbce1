import { join } from "node:path";

import * as z from "zod";

import { SavedFile } from "./saved-file";

export const decisionSchema = z.object({
  /** An extension's id, or `app` for addresses found in recordings and layouts. */
  subject: z.string(),
  /** `robot`, `files`, or a network origin such as `https://example.com`. */
  permission: z.string(),
  granted: z.boolean(),
});
export type Decision = z.infer<typeof decisionSchema>;

/** What the user has allowed and denied. It is read from disk each time: the CLI changes it too. */
export class PermissionFile {
  readonly #file: SavedFile<{ decisions: Decision[] }>;

  constructor(home: string) {
    const schema = z.object({ decisions: z.array(decisionSchema) });
    this.#file = new SavedFile(join(home, "permissions.json"), schema);
  }

  list(report?: (message: string) => void): Decision[] {
    return this.#file.readOr({ decisions: [] }, report).decisions;
  }

  record(decision: Decision): void {
    const others = this.#without(decision.subject, decision.permission);
    this.#file.write({ decisions: [...others, decision] });
  }

  /** Forgets one decision, or all of a subject's. */
  forget(subject: string, permission?: string): void {
    const decisions = this.#without(subject, permission);
    if (decisions.length < this.list().length) this.#file.write({ decisions });
  }

  #without(subject: string, permission?: string): Decision[] {
    return this.list().filter(
      (each) => each.subject !== subject || each.permission !== (permission ?? each.permission),
    );
  }
}
