import fc from "fast-check";

const integer = (bits, signed) => {
  const range = signed
    ? { min: -(2n ** BigInt(bits - 1)), max: 2n ** BigInt(bits - 1) - 1n }
    : { min: 0n, max: 2n ** BigInt(bits) - 1n };
  return bits === 64 ? fc.bigInt(range) : fc.bigInt(range).map(Number);
};

export const PRIMITIVES = {
  bool: fc.boolean(),
  string: fc.oneof(fc.string(), fc.string({ unit: "grapheme", maxLength: 30 })),
  float32: fc.float(),
  float64: fc.double(),
  ...Object.fromEntries(
    [8, 16, 32, 64].flatMap((bits) => [
      [`int${bits}`, integer(bits, true)],
      [`uint${bits}`, integer(bits, false)],
    ]),
  ),
};

/** Selectors that fit a ValueType, with slices and filters. */
export function selectorsFor(type, depth = 0) {
  const stop = fc.constant([]);
  const then = (step, next) => selectorsFor(next, depth + 1).map((rest) => [step, ...rest]);
  if (depth > 7) return stop;
  if (type.kind === "array") {
    const index = fc.integer({ min: -3, max: 3 });
    const ends = fc.oneof(fc.constant([0, -1]), fc.tuple(index, index));
    const slice = ends.chain(([first, last]) =>
      then({ kind: "slice", first, last, single: false }, type.element),
    );
    return fc.oneof(stop, slice, slice, slice);
  }
  if (type.kind !== "struct" || type.fields.length === 0) return stop;
  const anyField = fc.constantFrom(...type.fields);
  const field = anyField.chain(({ name, type: next }) => then({ kind: "field", name }, next));
  const filter = fc
    .tuple(anyField, fc.constantFrom("==", "!=", "<", ">="), fc.constantFrom(0, 1n, true, "a"))
    .chain(([{ name, type: compared }, operator, value]) => {
      const inner = compared.kind === "struct" ? compared.fields.slice(0, 1) : [];
      const path = [name, ...inner.map((each) => each.name)];
      return then({ kind: "filter", field: path, operator, value }, type);
    });
  return fc.oneof(stop, field, field, field, field, filter, filter);
}
