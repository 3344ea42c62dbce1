export const CALL_TIMEOUT_MS = 30_000;

interface Call<Answer, About> {
  readonly about: About;
  resolve(answer: Answer): void;
  reject(error: Error): void;
}

/** Requests that wait for their answers, which may come in any order. */
export class PendingCalls<Answer, About = void> {
  readonly #calls = new Map<number, Call<Answer, About>>();
  #nextId = 1;

  async start(about: About, send: (id: number) => void): Promise<Answer> {
    const id = this.#nextId++;
    const timeout = setTimeout(
      () => this.reject(id, `there was no answer within ${CALL_TIMEOUT_MS / 1000} s`),
      CALL_TIMEOUT_MS,
    );
    try {
      return await new Promise<Answer>((resolve, reject) => {
        this.#calls.set(id, { about, resolve, reject });
        send(id);
      });
    } finally {
      clearTimeout(timeout);
      this.#calls.delete(id);
    }
  }

  resolve(id: number, answer: Answer): void {
    this.#calls.get(id)?.resolve(answer);
  }

  reject(id: number, reason: string): void {
    this.#calls.get(id)?.reject(new Error(reason));
  }

  rejectAll(reason: string, where: (about: About) => boolean = () => true): void {
    for (const [id, { about }] of this.#calls) if (where(about)) this.reject(id, reason);
  }
}
