export function sameMembers<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): boolean {
  return a.size === b.size && [...a].every((member) => b.has(member));
}

export function unionOf<T>(sets: Iterable<Iterable<T>>): Set<T> {
  const union = new Set<T>();
  for (const set of sets) for (const member of set) union.add(member);
  return union;
}

export function filterSet<T>(set: ReadonlySet<T>, keep: (member: T) => boolean): Set<T> {
  return new Set([...set].filter(keep));
}
