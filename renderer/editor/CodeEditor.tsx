import type { editor } from "monaco-editor";
import { useEffect, useImperativeHandle, useRef, type Ref } from "react";

import styles from "./CodeEditor.module.css";
import type { Monaco } from "./load-monaco";

export interface CodeEditorHandle {
  format(): Promise<void>;
  reveal(line: number): void;
}

interface CodeEditorProps {
  readonly monaco: Monaco;
  readonly model: editor.ITextModel;
  readonly label: string;
  readonly readOnly?: boolean;
  /** Ctrl+S, or Cmd+S. */
  readonly onSave?: () => void;
  readonly ref?: Ref<CodeEditorHandle>;
}

export function CodeEditor({
  monaco,
  model,
  label,
  readOnly = false,
  onSave,
  ref,
}: CodeEditorProps) {
  const element = useRef<HTMLDivElement>(null);
  const instance = useRef<editor.IStandaloneCodeEditor>(undefined);

  useEffect(() => {
    // Suggestions and hovers would otherwise be cut off at the panel's edge.
    const overflow = document.body.appendChild(document.createElement("div"));
    overflow.className = "monaco-editor";
    const created = monaco.editor.create(element.current!, {
      model,
      readOnly,
      ariaLabel: label,
      automaticLayout: true,
      fontFamily: '"JetBrains Mono", monospace',
      fontSize: 12,
      lineNumbersMinChars: 3,
      minimap: { enabled: false },
      stickyScroll: { enabled: false },
      // It would ask its worker about a model that may have gone by then.
      occurrencesHighlight: "off",
      links: false,
      padding: { top: 6 },
      scrollBeyondLastLine: false,
      fixedOverflowWidgets: true,
      overflowWidgetsDomNode: overflow,
    });
    instance.current = created;
    return () => {
      created.dispose();
      overflow.remove();
    };
  }, [monaco, model, label, readOnly]);

  useImperativeHandle(ref, () => ({
    format: async () => await instance.current?.getAction("editor.action.formatDocument")?.run(),
    reveal(lineNumber) {
      instance.current?.revealLineInCenter(lineNumber);
      instance.current?.setPosition({ lineNumber, column: 1 });
      instance.current?.focus();
    },
  }));

  return (
    <div
      ref={element}
      className={styles.editor}
      onKeyDownCapture={(event) => {
        if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        onSave?.();
      }}
    />
  );
}
