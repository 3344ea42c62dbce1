// A worker that ends says nothing, and a busy one misses heartbeats. But its locks end with it.

/** In the worker. Gives the name of a lock that it holds for as long as it lives. */
export function holdLifeLock(): Promise<string> {
  const name = `engine-${crypto.randomUUID()}`;
  return new Promise((held) => {
    void navigator.locks.request(name, () => {
      held(name);
      return new Promise(() => undefined);
    });
  });
}

/** In the window. */
export async function whenLifeEnds(lock: string): Promise<void> {
  await navigator.locks.request(lock, () => undefined);
}
