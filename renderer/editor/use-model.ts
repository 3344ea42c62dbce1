import type { editor } from "monaco-editor";
import { useEffect, useRef, useState } from "react";

import type { Monaco } from "./load-monaco";

/** A language service may still be answering questions about a model that has left the screen. */
const DISPOSE_DELAY_MS = 10_000;

/** A text model that follows `text`, and reports what the user types. */
export function useModel(
  monaco: Monaco,
  language: string,
  text: string,
  onChange?: (text: string) => void,
): editor.ITextModel | undefined {
  const latest = useRef({ text, onChange });
  latest.current = { text, onChange };
  const [model, setModel] = useState<editor.ITextModel>();

  useEffect(() => {
    const uri = monaco.Uri.file(`/${crypto.randomUUID()}${language === "typescript" ? ".ts" : ""}`);
    const created = monaco.editor.createModel(latest.current.text, language, uri);
    created.updateOptions({ tabSize: 2, indentSize: 2, insertSpaces: true });
    created.onDidChangeContent(({ isFlush }) => {
      if (!isFlush) latest.current.onChange?.(created.getValue());
    });
    setModel(created);
    return () => void setTimeout(() => created.dispose(), DISPOSE_DELAY_MS);
  }, [monaco, language]);

  useEffect(() => {
    const normal = (lines: string) => lines.replace(/\r\n?/g, "\n");
    // `latest`, since the user may have typed again after the render that this effect is for.
    if (model && normal(model.getValue()) !== normal(latest.current.text))
      model.setValue(latest.current.text);
  }, [model, text]);
  return model;
}
