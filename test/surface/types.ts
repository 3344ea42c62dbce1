import { join } from "node:path";

import ts from "typescript";

import manifest from "../../package.json";
import { ROOT } from "../../scripts/setup/checkout.js";

const isOurs = (node) => !node.getSourceFile().fileName.includes("/node_modules/");
const isPrivate = (node) =>
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
  node.name?.getText().startsWith("#");
const IN_FULL =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

/** A line for each export of the package, and for each member of those that we declare. */
export function typeSurface() {
  const entries = Object.entries(manifest.exports)
    .filter(([, { types }]) => types)
    .map(([name, { types }]) => [`sightline${name.slice(1)}`, join(ROOT, types.at(-1))]);
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const textOf = (type, node) =>
    checker.typeToString(type, node, IN_FULL).replace(/import\("[^"]*"\)\./g, "");

  const membersOf = (name, type) =>
    type
      .getProperties()
      .filter((member) => member.declarations?.some((node) => isOurs(node) && !isPrivate(node)))
      .map((member) => {
        const optional = member.flags & ts.SymbolFlags.Optional ? "?" : "";
        const text = textOf(checker.getTypeOfSymbol(member), member.declarations.find(isOurs));
        return `${name}.${member.name}${optional}: ${text}`;
      });

  function describe(name, symbol) {
    const [node] = symbol.declarations;
    if (!isOurs(node)) return [name];
    const lines = [name];
    if (symbol.flags & ts.SymbolFlags.Type) {
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      const literals = type.isUnion() ? type.types.filter((each) => each.isLiteral()) : [];
      lines.push(...literals.map(({ value }) => `${name} can be ${JSON.stringify(value)}`));
      lines.push(...membersOf(name, type));
    }
    if (symbol.flags & ts.SymbolFlags.Value) {
      const type = checker.getTypeOfSymbol(symbol);
      const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()].filter(
        ({ declaration }) => !declaration || !isPrivate(declaration),
      );
      lines.push(
        ...signatures.map((each) => name + checker.signatureToString(each, node, IN_FULL)),
      );
      lines.push(...membersOf(`${name} static`, type));
    }
    return lines;
  }

  return entries.flatMap(([entry, file]) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .flatMap((symbol) => {
        const isAlias = symbol.flags & ts.SymbolFlags.Alias;
        return describe(
          `${entry} ${symbol.name}`,
          isAlias ? checker.getAliasedSymbol(symbol) : symbol,
        );
      }),
  );
}
