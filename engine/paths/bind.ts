import type { ValueType } from "../../extensions-sdk/api/value-type";
import { isTimeType, UNKNOWN } from "../value-type";
import { FUNCTIONS } from "./functions";
import type { FunctionStep, Literal, MessagePath, Operand, Step } from "./path";
import { SERIES_FUNCTIONS } from "./series-functions";

export type Variables = ReadonlyMap<string, unknown>;

export interface BoundPath {
  readonly steps: readonly Step[];
  /** The type of each value that the path gives. */
  readonly type: ValueType;
}

/** Puts in variables and enum names, and checks the steps against the type. Throws what is wrong. */
export function bindPath(path: MessagePath, root: ValueType, variables: Variables): BoundPath {
  let type = root;
  const steps = path.steps.map((step): Step => {
    switch (step.kind) {
      case "field":
        type = typeOfField(type, step.name);
        return step;
      case "slice": {
        type = typeOfElement(type);
        const [first, last] = [step.first, step.last].map((end) => resolveIndex(end, variables));
        return { ...step, first: first!, last: last! };
      }
      case "filter": {
        const compared = step.field.reduce(typeOfField, type);
        return { ...step, value: resolve(step.value, variables, compared) };
      }
      case "function": {
        type = typeOfResult(type, step);
        if (step.argument === undefined) return { kind: "function", name: step.name };
        return { ...step, argument: resolveNumber(step.argument, variables) };
      }
    }
  });
  return { steps, type };
}

/** Whether values of this type can go on an axis. */
export function isQuantity(type: ValueType): boolean {
  if (type.kind === "struct") return isTimeType(type);
  return type.kind !== "array";
}

function typeOfField(type: ValueType, name: string): ValueType {
  if (type.kind === "unknown") return type;
  if (type.kind === "array") throw new Error(`Choose elements with [0] or [:] before "${name}"`);
  if (type.kind !== "struct") throw new Error(`A ${type.kind} has no field "${name}"`);
  const field = type.fields.find((each) => each.name === name);
  if (!field && type.open) return UNKNOWN;
  if (!field) throw new Error(`${type.name || "The message"} has no field "${name}"`);
  return field.type;
}

function typeOfElement(type: ValueType): ValueType {
  if (type.kind === "array") return type.element;
  if (type.kind === "unknown") return type;
  throw new Error(`Only an array can be indexed, not a ${type.kind}`);
}

function typeOfResult(type: ValueType, { name, argument }: FunctionStep<Operand>): ValueType {
  // To the type checker, a series function is one more function of a number.
  const ofSeries = SERIES_FUNCTIONS.get(name);
  const definition = ofSeries ? { ...FUNCTIONS.get("abs")!, ...ofSeries } : FUNCTIONS.get(name);
  if (!definition) throw new Error(`There is no function @${name}`);
  if (Boolean(definition.hasArgument) !== (argument !== undefined)) {
    const advice = definition.hasArgument ? `a number, as in @${name}(2)` : "no argument";
    throw new Error(`@${name} takes ${advice}`);
  }
  const fits = {
    number: isQuantity(type) || name === "timedelta",
    list: type.kind === "array",
    vector: type.kind === "array" || type.kind === "struct",
    struct: type.kind === "struct",
  }[definition.takes];
  if (!fits && type.kind !== "unknown") throw new Error(`@${name} needs a ${definition.takes}`);
  return definition.gives;
}

function resolve(operand: Operand, variables: Variables, type = UNKNOWN): Literal {
  if (typeof operand !== "object") return operand;
  if ("enumMember" in operand) {
    const members = type.kind === "number" ? type.members : undefined;
    const member = members?.find(({ name }) => name === operand.enumMember);
    if (!member) throw new Error(`${operand.enumMember} is no enum name here; text needs quotes`);
    return member.value;
  }
  const value = variables.get(operand.variable);
  if (value === undefined) throw new Error(`The variable $${operand.variable} is not set`);
  if (typeof value === "number" || typeof value === "string" || typeof value === "boolean") {
    return value;
  }
  throw new Error(`The variable $${operand.variable} is not a number, text or boolean`);
}

function resolveNumber(operand: Operand, variables: Variables): number {
  const value = resolve(operand, variables);
  if (!Number.isFinite(Number(value))) throw new Error(`"${String(value)}" is not a number`);
  return Number(value);
}

function resolveIndex(operand: Operand, variables: Variables): number {
  const index = resolveNumber(operand, variables);
  if (!Number.isInteger(index)) throw new Error(`The index ${index} is not a whole number`);
  return index;
}
