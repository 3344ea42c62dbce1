import type { ValueType } from "../../extensions-sdk/api/value-type";
import { stringifyMessage } from "../util/json";

export const MOST_STATES = 10_000;

const nameOf = (value: unknown) =>
  typeof value === "number" || typeof value === "bigint" ? String(value) : undefined;

/** Numbers the distinct values of a series, so that text and enums fit in a column too. */
export class StateNames {
  readonly #numbers = new Map<string, number>();
  readonly labels: string[] = [];
  isOverfull = false;

  numberOf(value: unknown, type: ValueType): number | undefined {
    const key = typeof value === "string" ? value : (nameOf(value) ?? stringifyMessage(value));
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;
    this.isOverfull = this.labels.length >= MOST_STATES;
    if (this.isOverfull) return undefined;
    const members = type.kind === "number" ? type.members : undefined;
    const member = members?.find((each) => String(each.value) === key);
    this.#numbers.set(key, this.labels.length);
    return this.labels.push(member?.name ?? key) - 1;
  }
}
