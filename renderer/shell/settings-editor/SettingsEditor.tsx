import { useMemo, useState } from "react";

import type { SettingsTree } from "../../../extensions-sdk/api";
import { SearchInput } from "../../ui/inputs";
import { EditorContext } from "./editor-context";
import { NodeList } from "./NodeEditor";
import styles from "./SettingsEditor.module.css";
import { filterNodes } from "./tree";

export function SettingsEditor({ tree }: { readonly tree: SettingsTree }) {
  const [query, setQuery] = useState("");
  const isFiltered = Boolean(tree.enableFilter) && query.trim() !== "";
  const focusJson = JSON.stringify(tree.focusedPath ?? []);
  const focusedPath = useMemo(() => JSON.parse(focusJson) as string[], [focusJson]);

  return (
    <EditorContext value={{ dispatch: tree.actionHandler, isFiltered, focusedPath }}>
      {tree.enableFilter && (
        <div className={styles.filter}>
          <SearchInput label="Filter settings" value={query} onChange={setQuery} />
        </div>
      )}
      <NodeList
        path={[]}
        parent={{ children: isFiltered ? filterNodes(tree.nodes, query) : tree.nodes }}
      />
    </EditorContext>
  );
}
