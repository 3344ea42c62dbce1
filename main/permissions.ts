import { PermissionFile, type Decision } from "../local/permissions";

/** Beyond this many open questions, a subject is refused without asking. */
const MOST_OPEN_QUESTIONS = 5;

export interface PermissionHooks {
  ask(subject: string, permission: string): Promise<boolean | undefined>;
  /** Awaited before a waiting request is let through. */
  onChange(decisions: readonly Decision[]): Promise<void>;
  report(message: string): void;
}

/** Denies until the user has granted, asks on first use, and remembers the answer. */
export class Permissions {
  readonly #file: PermissionFile;
  readonly #hooks: PermissionHooks;
  /** Open questions, and those that the user has put off until the next start. */
  readonly #questions = new Map<string, Map<string, Promise<boolean>>>();
  #decisions: readonly Decision[];

  constructor(home: string, hooks: PermissionHooks) {
    this.#file = new PermissionFile(home);
    this.#hooks = hooks;
    this.#decisions = this.#file.list((message) => hooks.report(message));
  }

  list(): readonly Decision[] {
    return this.#decisions;
  }

  async request(subject: string, permission: string): Promise<boolean> {
    const questions = this.#questions.get(subject) ?? new Map<string, Promise<boolean>>();
    this.#questions.set(subject, questions);
    const open = questions.get(permission);
    if (open) return await open;
    const known = this.#decisions.find(
      (it) => it.subject === subject && it.permission === permission,
    );
    if (known || questions.size >= MOST_OPEN_QUESTIONS) return known?.granted ?? false;

    const answer = this.#ask(subject, permission).catch(() => false);
    questions.set(permission, answer);
    return await answer;
  }

  async decide(decision: Decision): Promise<void> {
    this.#file.record(decision);
    await this.reload();
    this.#questions.get(decision.subject)?.delete(decision.permission);
  }

  async forget(subject: string, permission: string): Promise<void> {
    this.#file.forget(subject, permission);
    await this.reload();
  }

  async reload(): Promise<void> {
    this.#decisions = this.#file.list();
    await this.#hooks.onChange(this.#decisions);
  }

  async #ask(subject: string, permission: string): Promise<boolean> {
    const granted = await this.#hooks.ask(subject, permission);
    if (granted !== undefined) await this.decide({ subject, permission, granted });
    return granted ?? false;
  }
}
