import type { PanelId } from "../layout/model";
import { useSource } from "../state/source";
import { PanelSession, type PanelPolicy } from "./panel-session";

/**
 * Keeps a panel running. It starts again for each source, whenever the source's capabilities
 * change, and when its state is changed from outside, since a context has all three fixed.
 */
export class PanelRuns {
  readonly #startSession: () => PanelSession;
  readonly #unsubscribe: () => void;
  #session: PanelSession;
  #isRestartDue = false;
  #isClosed = false;

  constructor(
    id: PanelId,
    label: string,
    policy: PanelPolicy,
    run: (session: PanelSession) => void,
  ) {
    this.#startSession = () => {
      const session = new PanelSession(id, label, policy, () => this.#restartSoon());
      run(session);
      return session;
    };
    const identity = ({ summary }: ReturnType<typeof useSource.getState>) =>
      JSON.stringify([summary?.profile, summary?.capabilities]);
    this.#unsubscribe = useSource.subscribe((now, before) => {
      if (now.engine !== before.engine || identity(now) !== identity(before)) this.#restartSoon();
    });
    this.#session = this.#startSession();
  }

  close(): void {
    this.#isClosed = true;
    this.#unsubscribe();
    this.#session.stop();
  }

  /** Closes without listening to the panel's clean-up. */
  cutOff(): void {
    this.close();
    this.#session.disconnect();
  }

  /** The same change may be about to remove the panel, which React does before the next task. */
  #restartSoon(): void {
    if (this.#isRestartDue) return;
    this.#isRestartDue = true;
    this.#session.stop();
    setTimeout(() => {
      this.#isRestartDue = false;
      if (!this.#isClosed) this.#session = this.#startSession();
    });
  }
}
