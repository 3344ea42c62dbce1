// Which fields of its messages a script can read. It goes by syntax alone, and any doubt makes a
// chain shorter, which means that more of the message is sent.
import ts from "typescript";

import type { FieldChain } from "../../../engine/derived/derivation";

/** Names through which a function can reach its argument unseen. */
const BACK_DOORS = ["arguments", "eval"];

/** `undefined` where it may read any. */
export function messageReads(script: ts.SourceFile): FieldChain[] | undefined {
  const run = defaultFunction(script);
  if (!run) return undefined;
  const names = variablesIn(run);
  if (names.some(({ text }) => BACK_DOORS.includes(text))) return undefined;
  const [event] = run.parameters;
  if (event?.dotDotDotToken || event?.name.getText(script) === "this") return undefined;

  const followed = new Set<ts.Node>();
  function readsOfBinding(binding: ts.BindingName, chain: FieldChain): FieldChain[] {
    if (ts.isArrayBindingPattern(binding) || followed.has(binding)) return [chain];
    followed.add(binding);
    if (ts.isIdentifier(binding)) {
      const uses = names.filter((name) => name !== binding && name.text === binding.text);
      return uses.flatMap((use) => readsOfUse(use, chain));
    }
    // Even an empty pattern needs its object to be there.
    if (binding.elements.length === 0) return [chain];
    return binding.elements.flatMap(({ name, propertyName = name, dotDotDotToken }) => {
      if (dotDotDotToken || !ts.isIdentifier(propertyName)) return [chain];
      const below = [...chain, propertyName.text];
      const reads = readsOfBinding(name, below);
      return reads.length > 0 || below.length === 1 ? reads : [below];
    });
  }

  function readsOfUse(use: ts.Node, chain: FieldChain): FieldChain[] {
    const { parent } = use;
    if (ts.isPropertyAccessExpression(parent))
      return readsOfUse(parent, [...chain, parent.name.text]);
    if (ts.isNonNullExpression(parent) || ts.isParenthesizedExpression(parent))
      return readsOfUse(parent, chain);
    if (!ts.isVariableDeclaration(parent) || parent.initializer !== use) return [chain];
    const reads = readsOfBinding(parent.name, chain);
    return reads.length > 0 ? reads : [chain];
  }

  const reads = event ? readsOfBinding(event.name, []) : [];
  if (reads.some(([first]) => first === undefined || first in Object.prototype)) return undefined;
  return reads.filter(([first]) => first === "message").map((chain) => chain.slice(1));
}

/** The function that is exported as the default, where the script spells it out. */
function defaultFunction({ statements }: ts.SourceFile): ts.FunctionLikeDeclaration | undefined {
  const functions = statements.filter(ts.isFunctionDeclaration).filter(({ body }) => body);
  const exported = statements.find(ts.isExportAssignment)?.expression;
  if (!exported)
    return functions.find((each) => ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Default);
  if (!ts.isIdentifier(exported)) return asFunction(exported);

  const isExported = ({ name }: ts.NamedDeclaration) =>
    name !== undefined && ts.isIdentifier(name) && name.text === exported.text;
  const constants = statements
    .filter(ts.isVariableStatement)
    .filter(({ declarationList }) => declarationList.flags & ts.NodeFlags.Const)
    .flatMap(({ declarationList }) => declarationList.declarations);
  return functions.findLast(isExported) ?? asFunction(constants.find(isExported)?.initializer);
}

function asFunction(node: ts.Node | undefined) {
  return node && (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) ? node : undefined;
}

/** Every identifier within, but for those that name a property. */
function variablesIn(node: ts.Node): ts.Identifier[] {
  if (!ts.isIdentifier(node)) {
    const found: ts.Identifier[] = [];
    ts.forEachChild(node, (child) => void found.push(...variablesIn(child)));
    return found;
  }
  const { parent } = node;
  const isProperty =
    ((ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) &&
      parent.name === node) ||
    (ts.isBindingElement(parent) && parent.propertyName === node);
  return isProperty ? [] : [node];
}
