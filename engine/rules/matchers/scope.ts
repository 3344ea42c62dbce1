import type { Scope } from "../term";
import { represent } from "../values/text";

export function overlay(under: Scope, over: Scope): Scope {
  if (over.size === 0 || under === over) return under;
  return under.size === 0 ? over : new Map([...under, ...over]);
}

/** Equal for scopes that hold the same values. */
export function scopeKey(scope: Scope): string {
  if (scope.size === 0) return "";
  return Array.from(scope, ([name, value]) => `${represent(name)}=${represent(value)}`)
    .sort()
    .join();
}
