import { ChevronDown, ChevronUp, Download, ScanSearch } from "lucide-react";
import { useEffect, useMemo } from "react";
import * as z from "zod";

import { parseRuleText } from "../../engine/rules";
import type { ListedHit } from "../../engine/session/hit-topic";
import { formatSeconds } from "../../engine/time";
import { csvLine } from "../../engine/util/csv";
import { CodeEditor } from "../editor/CodeEditor";
import { loadMonaco, type Monaco } from "../editor/load-monaco";
import { useModel } from "../editor/use-model";
import { rulesOf } from "../layout/model";
import { editLayout, useLayouts } from "../state/layouts";
import { RULES_OWNER, useMarks } from "../state/marks";
import { useProblems } from "../state/problems";
import { seekToMark } from "../state/seek-to-mark";
import { useSource } from "../state/source";
import { Button, IconButton } from "../ui/Button";
import { download } from "../ui/download";
import { EmptyState } from "../ui/EmptyState";
import { plural } from "../ui/format";
import { Menu } from "../ui/Menu";
import { PanelToolbar } from "../ui/PanelToolbar";
import { reactPanel, useConfig, useSettingsTree, type PanelProps } from "../ui/react-panel";
import { flagField, flatSettings } from "../ui/settings";
import { EXAMPLES } from "./examples";
import { HitList } from "./HitList";
import { registerRulesLanguage, RULES_LANGUAGE } from "./language";
import styles from "./Rules.module.css";

const configSchema = z.object({ showEditor: z.boolean().catch(true) });

const setRules = (sightlineRules: string) =>
  editLayout((layout) => ({ ...layout, sightlineRules }), "rules");

function exportHits(hits: readonly ListedHit[]): void {
  const lines = hits.map(
    ({ time, rule, title, topic, details }) =>
      `${formatSeconds(time)},${csvLine([rule, title, topic, details])}`,
  );
  download("hits.csv", csvLine(["time", "rule", "title", "topic", "details"]) + lines.join(""));
}

function Rules({ context, monaco }: PanelProps & { readonly monaco: Monaco }) {
  const [{ showEditor }, change] = useConfig(context, configSchema);
  const text = useLayouts(({ current }) => rulesOf(current.layout));
  const hasSource = useSource((state) => state.engine !== undefined);
  const hits = useMarks((state) => state.hits);
  const scan = useMarks((state) => state.scan);
  const warnings = useProblems(({ byOwner }) => byOwner.get(RULES_OWNER)) ?? [];
  const { diagnostics, rules } = useMemo(() => parseRuleText(text), [text]);
  const model = useModel(monaco, RULES_LANGUAGE, text, setRules);

  useEffect(() => {
    if (!model) return;
    const markers = diagnostics.map(({ message, from, to }) => ({
      message,
      severity: monaco.MarkerSeverity.Error,
      ...monaco.Range.fromPositions(
        model.getPositionAt(from),
        model.getPositionAt(Math.max(to, from + 1)),
      ).toJSON(),
    }));
    monaco.editor.setModelMarkers(model, RULES_LANGUAGE, markers);
  }, [monaco, model, diagnostics]);

  useSettingsTree(context, flatSettings({ showEditor: flagField("Editor", showEditor) }, change));

  // An expression can join others, but a rule file stands alone; undo brings back what it replaces.
  const isLines = (rulesText: string) => !/^rules:/m.test(rulesText);
  const examples = EXAMPLES.map(({ name, text: example }) => ({
    label: name,
    onSelect: () =>
      setRules(
        isLines(text) && isLines(example) ? text.replace(/(?<=[^\n])$/, "\n") + example : example,
      ),
  }));

  function emptyState() {
    if (rules.length === 0) {
      return (
        <EmptyState icon={ScanSearch} title="No rules yet">
          Write a condition on each line, or start from an example.
        </EmptyState>
      );
    }
    if (!hasSource)
      return <EmptyState title="No data">Open a recording, or connect to a robot.</EmptyState>;
    return <EmptyState title={scan?.state === "complete" ? "No hits" : "No hits yet"} />;
  }

  return (
    <>
      {showEditor && model && (
        <div className={styles.editor}>
          <CodeEditor monaco={monaco} model={model} label="Rules" />
        </div>
      )}
      <ul className={styles.faults} aria-label="Faults">
        {diagnostics.slice(0, 3).map(({ line, column, message }) => (
          <li key={`${line} ${column}`}>{`Line ${line}, column ${column}: ${message}`}</li>
        ))}
        {warnings.slice(0, 3).map(({ message }) => (
          <li key={message} data-warning>
            {message}
          </li>
        ))}
      </ul>
      <PanelToolbar>
        <span className={styles.status} role="status">
          {plural(hits.length, "hit")}
          {scan?.state === "watching" && ", watching"}
        </span>
        {scan?.state === "scanning" && (
          <progress className={styles.progress} aria-label="Scanning" value={scan.fraction} />
        )}
        <Menu entries={examples} align="end">
          <Button variant="quiet">Examples</Button>
        </Menu>
        <IconButton
          icon={ChevronUp}
          label="Previous hit"
          disabled={hits.length === 0}
          onClick={() => seekToMark(-1, hits)}
        />
        <IconButton
          icon={ChevronDown}
          label="Next hit"
          disabled={hits.length === 0}
          onClick={() => seekToMark(1, hits)}
        />
        <IconButton
          icon={Download}
          label="Export hits as CSV"
          disabled={hits.length === 0}
          onClick={() => exportHits(hits)}
        />
      </PanelToolbar>
      {hits.length > 0 ? <HitList hits={hits} /> : emptyState()}
    </>
  );
}

export async function loadPanel() {
  const monaco = await loadMonaco();
  registerRulesLanguage(monaco);
  return { initPanel: reactPanel(({ context }) => <Rules context={context} monaco={monaco} />) };
}
