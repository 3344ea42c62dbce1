import type { languages } from "monaco-editor";

import { BUILT_INS } from "../../engine/rules";
import type { ValueType } from "../../extensions-sdk/api";
import type { Monaco } from "../editor/load-monaco";
import { useSource } from "../state/source";

export const RULES_LANGUAGE = "sightline-rules";

type Completion = Pick<languages.CompletionItem, "label" | "detail" | "documentation"> & {
  readonly kind: keyof typeof languages.CompletionItemKind;
};

function fieldsAt(type: ValueType | undefined, [step, ...rest]: readonly string[]): string[] {
  if (type?.kind === "array")
    return fieldsAt(type.element, step === undefined ? [] : [step, ...rest]);
  if (type?.kind !== "struct") return [];
  if (step === undefined) return type.fields.map(({ name }) => name);
  return fieldsAt(type.fields.find(({ name }) => name === step)?.type, rest);
}

/** What can follow the start of a line, and how much of its end that would replace. */
function complete(line: string): { typed: string; completions: Completion[] } {
  const topics = useSource.getState().summary?.topics.filter(({ isDerived }) => !isDerived) ?? [];
  const [, inTopic] = /\btopic\s*[=!]=\s*['"]([^'"]*)$/.exec(line) ?? [];
  if (inTopic !== undefined) {
    return {
      typed: inTopic,
      completions: topics.map(({ name, schemaName }) => ({
        label: name,
        detail: schemaName,
        kind: "Value",
      })),
    };
  }
  const [, path, inField = ""] = /\bmsg((?:\.\w+|\[-?\d+\])*)\.(\w*)$/.exec(line) ?? [];
  if (path !== undefined) {
    const named = topics.filter(
      ({ name }) => line.includes(`'${name}'`) || line.includes(`"${name}"`),
    );
    const steps = path
      .replace(/\[.*?\]/g, "")
      .split(".")
      .slice(1);
    const fields = new Set(
      (named.length > 0 ? named : topics).flatMap(({ type }) => fieldsAt(type, steps)),
    );
    return { typed: inField, completions: [...fields].map((label) => ({ label, kind: "Field" })) };
  }
  const [typed = ""] = /(LogLevel\.)?\w*$/.exec(line) ?? [];
  const isMethod = line.slice(0, line.length - typed.length).endsWith(".");
  const builtIns = BUILT_INS.filter(({ kind }) => (kind === "method") === isMethod);
  return {
    typed,
    completions: builtIns.map(({ name, signature, summary }) => ({
      label: name,
      detail: signature,
      documentation: summary,
      kind: signature ? "Function" : "Variable",
    })),
  };
}

let isRegistered = false;

export function registerRulesLanguage({ languages: all }: Monaco): void {
  if (isRegistered) return;
  isRegistered = true;
  all.register({ id: RULES_LANGUAGE });
  all.setLanguageConfiguration(RULES_LANGUAGE, {
    comments: { lineComment: "#" },
    brackets: [
      ["(", ")"],
      ["[", "]"],
    ],
  });
  all.setMonarchTokensProvider(RULES_LANGUAGE, {
    builtIns: BUILT_INS.filter(({ kind }) => kind !== "method").map(({ name }) => name),
    tokenizer: {
      root: [
        [/#.*/, "comment"],
        [/'[^']*'|"[^"]*"/, "string"],
        [/\w+(?=:(\s|$))/, "attribute.name"],
        [/\b(and|or|not|in|is)\b/, "keyword"],
        [/\d+(\.\d+)?/, "number"],
        [/\.?\w+/, { cases: { "@builtIns": "type", "@default": "" } }],
      ],
    },
  });
  all.registerCompletionItemProvider(RULES_LANGUAGE, {
    triggerCharacters: [".", "'", '"'],
    provideCompletionItems(model, { lineNumber, column }) {
      const { typed, completions } = complete(
        model.getLineContent(lineNumber).slice(0, column - 1),
      );
      const range = {
        startLineNumber: lineNumber,
        endLineNumber: lineNumber,
        startColumn: column - typed.length,
        endColumn: column,
      };
      return {
        suggestions: completions.map((each) => ({
          ...each,
          range,
          kind: all.CompletionItemKind[each.kind],
          insertText: each.label as string,
        })),
      };
    },
  });
}
