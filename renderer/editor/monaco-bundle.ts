// Built apart from the app, which loads it on demand. It imports nothing of ours.
import "monaco-editor/esm/vs/editor/edcore.main.js";
import "monaco-editor/esm/vs/basic-languages/typescript/typescript.contribution.js";
import "monaco-editor/esm/vs/language/typescript/monaco.contribution.js";

export * from "monaco-editor/esm/vs/editor/editor.api.js";
