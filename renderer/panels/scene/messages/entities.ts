import type { Primitive } from "../drawing/primitives";
import type { Header } from "./fields";

/** A scene entity or a marker. */
export interface Entity extends Header {
  readonly id: string;
  readonly namespace?: string;
  readonly isFrameLocked: boolean;
  /** In receive time. */
  readonly expiry: number;
  readonly message: unknown;
  /** Called only for what is drawn, since most of a topic's history never is. */
  primitives(): Primitive[];
}

/** Removes the entity with that id, or else all, unless stamped after `until`. */
export interface Deletion {
  readonly id?: string;
  readonly until: number;
}

export type Change = Entity | Deletion;

/** The entities that a run of messages leaves. Older runs can be added to it later. */
export class EntityStore {
  readonly entities = new Map<string, Entity>();
  /** For each id, the stamp up to which older entities are replaced or deleted. */
  #superseded: Map<string, number> | undefined = new Map();
  clearedUntil = -Infinity;

  apply(change: Change): void {
    const until = "until" in change ? change.until : Infinity;
    if (change.id === undefined) this.clearedUntil = Math.max(this.clearedUntil, until);
    else this.#supersede(change.id, until);

    if (!("until" in change)) this.entities.set(change.id, change);
    else {
      for (const id of change.id === undefined ? this.entities.keys() : [change.id]) {
        if ((this.entities.get(id)?.stamp ?? Infinity) <= until) this.entities.delete(id);
      }
    }
  }

  /** Adds what came just before all that this store has seen. */
  addOlder(older: EntityStore): void {
    for (const [id, entity] of older.entities) {
      const until = Math.max(this.clearedUntil, this.#superseded?.get(id) ?? -Infinity);
      if (entity.stamp > until) this.entities.set(id, entity);
    }
    for (const [id, until] of older.#superseded ?? []) this.#supersede(id, until);
    this.clearedUntil = Math.max(this.clearedUntil, older.clearedUntil);
  }

  /** No older run will come, so ids need no longer be remembered. */
  seal(): void {
    this.#superseded = undefined;
  }

  #supersede(id: string, until: number): void {
    this.#superseded?.set(id, Math.max(until, this.#superseded.get(id) ?? -Infinity));
  }
}
