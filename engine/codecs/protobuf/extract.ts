import { chainSteps, passesFilter, sliceBounds, type Emit } from "../../paths/evaluate";
import type { Selector } from "../../paths/path";
import { accepts, ProtoMessage, type ProtoField } from "./message";
import type { Wire } from "./wire";

type Extract = (wire: Wire) => void;

/** Steps over every field that the selectors do not lead through. */
export function compileExtract(
  message: ProtoMessage,
  selectors: readonly Selector[],
  emit: Emit,
): Extract {
  const [selector, ...rest] = selectors;
  if (!selector) return (wire) => emit(message.decode(wire));
  if (selector.kind === "filter") {
    const path = selector.field.map((name): Selector => ({ kind: "field", name }));
    let compared: unknown;
    const readCompared = compileExtract(message, path, (value) => (compared = value));
    const onward = compileExtract(message, rest, emit);
    return (wire) => {
      compared = undefined;
      readCompared(wire.copy());
      if (passesFilter(selector, compared)) onward(wire);
    };
  }
  const field = message.fields.find(
    ({ name }) => selector.kind === "field" && name === selector.name,
  );
  if (!field) return () => undefined;

  const { of, presence, oneof } = field;
  const rivals = message.fields.filter((each) => oneof !== undefined && each.oneof === oneof);
  const narrowed = new ProtoMessage("", rivals.length > 0 ? rivals : [field]);
  const evaluate = chainSteps(selectors, emit);
  const byDecoding: Extract = (wire) => evaluate(narrowed.decode(wire));
  if (!(of instanceof ProtoMessage) || rivals.length > 1) return byDecoding;

  if (presence === "repeated") {
    const [slice, ...inElement] = rest;
    if (slice?.kind !== "slice") return byDecoding;
    const extractElement = compileExtract(of, inElement, emit);
    return (wire) => {
      const elements = occurrences(wire, field);
      const [first, last] = sliceBounds(slice, elements.length);
      for (let index = first; index <= last; index++) extractElement(elements[index]!);
    };
  }
  const extractChild = compileExtract(of, rest, emit);
  return (wire) => {
    // A message that comes in several parts, or in none, is left to the decoder's rules.
    const parts = occurrences(wire.copy(), field);
    if (parts.length === 1) extractChild(parts[0]!);
    else byDecoding(wire);
  };
}

function occurrences(wire: Wire, field: ProtoField): Wire[] {
  const found: Wire[] = [];
  while (wire.at < wire.end) {
    const tag = wire.varint();
    if (tag >>> 3 === field.number && accepts(field, tag & 7)) found.push(wire.sized());
    else wire.skip(tag & 7);
  }
  return found;
}
