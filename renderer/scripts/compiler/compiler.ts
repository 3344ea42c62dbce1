import ts from "typescript";

import { UNKNOWN } from "../../../engine/value-type";
import { commonTypesIn } from "../common-types";
import { declarationFiles, SCRIPT_PATH, type TypedTopic } from "../declarations";
import { moduleName, MODULE_NAMES } from "../modules";
import { messageReads } from "./message-reads";
import { schemaNameOf, valueTypeOf } from "./output-type";
import type { CompilerApi, ScriptProblem } from "./protocol";

const LIBRARY_PATH = "/library.d.ts";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  noEmit: true,
  noLib: true,
  strict: true,
  types: [],
};

/** `library` is the text of TypeScript's declarations of the language. */
export function createCompiler(library: string): CompilerApi {
  /** Only what has changed since the last call is parsed again. */
  const parsed = new Map<string, ts.SourceFile>();

  async function load(source: string, topics: readonly TypedTopic[]) {
    const files = new Map(Object.entries(declarationFiles(topics, await commonTypesIn(source))));
    files.set(LIBRARY_PATH, library).set(SCRIPT_PATH, source);
    const program = ts.createProgram([LIBRARY_PATH, "/globals.d.ts", SCRIPT_PATH], OPTIONS, {
      getSourceFile(path, version) {
        const text = files.get(path);
        if (text === undefined) return undefined;
        if (parsed.get(path)?.text !== text)
          parsed.set(path, ts.createSourceFile(path, text, version));
        return parsed.get(path);
      },
      fileExists: (path) => files.has(path),
      readFile: (path) => files.get(path),
      writeFile: () => undefined,
      getDefaultLibFileName: () => LIBRARY_PATH,
      getCurrentDirectory: () => "/",
      getCanonicalFileName: (path) => path,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
    });
    return { program, script: program.getSourceFile(SCRIPT_PATH)! };
  }

  return {
    async compile(source, topics) {
      const { program, script } = await load(source, topics);
      const { outputText, sourceMapText = "" } = ts.transpileModule(source, {
        compilerOptions: {
          target: OPTIONS.target,
          module: ts.ModuleKind.CommonJS,
          sourceMap: true,
        },
      });
      const checker = program.getTypeChecker();
      const module = checker.getSymbolAtLocation(script);
      const exported = module && checker.tryGetMemberInModuleExports("default", module);
      const signature = exported && checker.getTypeOfSymbol(exported).getCallSignatures()[0];
      const returned = signature?.getReturnType();
      return {
        code: outputText,
        sourceMap: sourceMapText,
        errors: [
          ...program.getSyntacticDiagnostics(script).map((it) => problemOf(it, "error")),
          ...refusedImports(script, outputText),
        ],
        schemaName: returned && schemaNameOf(checker, returned),
        type: returned ? valueTypeOf(checker, returned) : UNKNOWN,
        reads: messageReads(script),
        usesVariables:
          !signature ||
          signature.parameters.length > 1 ||
          /\.\.\.|arguments/.test(signature.parameters[0]?.valueDeclaration?.getText(script) ?? ""),
      };
    },

    async checkTypes(source, topics) {
      const { program, script } = await load(source, topics);
      return program.getSemanticDiagnostics(script).map((it) => problemOf(it, "warning"));
    },
  };
}

function problemOf(
  { file, start = 0, messageText }: ts.Diagnostic,
  severity: ScriptProblem["severity"],
): ScriptProblem {
  const line = file && file.getLineAndCharacterOfPosition(start).line + 1;
  return { severity, line, message: ts.flattenDiagnosticMessageText(messageText, " ") };
}

/** An import of types alone leaves nothing in the code, and is only a type error. */
function refusedImports(script: ts.SourceFile, code: string): ScriptProblem[] {
  return ts
    .preProcessFile(script.text)
    .importedFiles.filter(
      ({ fileName }) =>
        !moduleName(fileName) && code.includes(`require(${JSON.stringify(fileName)})`),
    )
    .map(({ fileName, pos }) => ({
      severity: "error",
      line: script.getLineAndCharacterOfPosition(pos).line + 1,
      message: `A script cannot import "${fileName}". It can import: ${MODULE_NAMES.join(", ")}`,
    }));
}
