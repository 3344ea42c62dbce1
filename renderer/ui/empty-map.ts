/** A default that is the same in every render, so that no hook takes it for a change. */
export const EMPTY_MAP: ReadonlyMap<never, never> = new Map<never, never>();
