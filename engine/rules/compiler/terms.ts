import {
  ANYTHING,
  FALSY,
  isFalsy,
  Need,
  type Evaluate,
  type FieldPath,
  type Forecast,
  type Origin,
  type Term,
} from "../term";
import type { Operator } from "../values/operators";
import { isTruthy, type Value } from "../values/value";

/** A term without operands or state. */
export function leaf(
  evaluate: Evaluate,
  foresee: (origin: Origin) => Forecast["value"] = () => ANYTHING,
): Term {
  return {
    start: () => evaluate,
    foresee: (origin) => ({ value: origin ? foresee(origin) : ANYTHING, need: Need.none }),
  };
}

export function constant(value: Value): Term {
  return { start: () => () => value, foresee: () => ({ value, need: Need.none }) };
}

/** The term's value, where no event can change it. */
export function constantOf(term: Term): Value | undefined {
  const { value, need } = term.foresee();
  return typeof value === "symbol" || need !== Need.none ? undefined : value;
}

export function field(path: FieldPath): Term {
  return leaf(
    (frame) => frame.read(path),
    (origin) => (origin.mayHave(path) ? ANYTHING : null),
  );
}

export function applied(operator: Operator, operands: readonly Term[]): Term {
  const { apply, takesNull } = operator;
  const call = (values: Value[]) => (!takesNull && values.includes(null) ? null : apply(...values));
  const fixed = operands.map(constantOf);
  const term: Term = {
    start(matchers) {
      const parts = operands.map((operand) => operand.start(matchers));
      return (
        quickCall(operator, parts, fixed[1]) ?? ((frame) => call(parts.map((part) => part(frame))))
      );
    },
    foresee(origin) {
      const forecasts = operands.map((operand) => operand.foresee(origin));
      const need = Math.max(Need.none, ...forecasts.map((each) => each.need));
      const known = forecasts.map(({ value }) => value).filter((each) => typeof each !== "symbol");
      if (!takesNull && known.includes(null)) return { value: null, need };
      try {
        return { value: known.length === operands.length ? call(known) : ANYTHING, need };
      } catch {
        // The channel is then read, and the error reported when it happens.
        return { value: ANYTHING, need };
      }
    },
  };
  const value = constantOf(term);
  return value === undefined ? term : constant(value);
}

/** Most of a rule's time goes to one or two operands, so those get closures that build no list. */
function quickCall(
  { apply, takesNull, takesFloats }: Operator,
  [left, right, third]: readonly Evaluate[],
  fixedRight: Value | undefined,
): Evaluate | undefined {
  if (takesNull || !left || third) return undefined;
  if (!right) {
    return (frame) => {
      const a = left(frame);
      return a === null ? null : apply(a);
    };
  }
  if (fixedRight != null) {
    const b = takesFloats && typeof fixedRight === "bigint" ? Number(fixedRight) : fixedRight;
    return (frame) => {
      const a = left(frame);
      return a === null ? null : apply(a, b);
    };
  }
  return (frame) => {
    const a = left(frame);
    const b = right(frame);
    return a === null || b === null ? null : apply(a, b);
  };
}

/** `and` and `or` give the operand that decides, and evaluate none after it. */
export function junction(kind: "and" | "or", operands: readonly Term[]): Term {
  const decides = kind === "or";
  return operands.reduceRight((right, left) => ({
    start(matchers) {
      const [first, second] = [left.start(matchers), right.start(matchers)];
      return (frame) => {
        const value = first(frame);
        return isTruthy(value) === decides ? value : second(frame);
      };
    },
    foresee(origin) {
      const first = left.foresee(origin);
      const isKnown = first.value !== ANYTHING;
      if (isKnown && !isFalsy(first) === decides) return first;
      const second = right.foresee(origin);
      const need = Math.max(first.need, second.need);
      if (isKnown) return { value: second.value, need };
      return { value: kind === "and" && isFalsy(second) ? FALSY : ANYTHING, need };
    },
  }));
}

export function store(name: string, source: Term): Term {
  return {
    start(matchers) {
      const evaluate = source.start(matchers);
      return (frame) => {
        const value = evaluate(frame);
        if (value === null) return null;
        const scope = frame.scope.size > 0 ? new Map(frame.scope) : new Map<string, Value>();
        frame.scope = scope.set(name, value);
        return true;
      };
    },
    foresee(origin) {
      const { value, need } = source.foresee(origin);
      return { value: value === null ? null : ANYTHING, need };
    },
  };
}
