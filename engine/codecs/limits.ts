/** How deep types, and the values of a type that contains itself, can nest. */
const DEEPEST_NESTING = 100;

export function checkDepth(depth: number): void {
  if (depth > DEEPEST_NESTING) throw new Error(`it nests deeper than ${DEEPEST_NESTING} levels`);
}
