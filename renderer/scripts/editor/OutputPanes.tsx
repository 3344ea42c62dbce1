import { CircleAlert, Eraser, TriangleAlert } from "lucide-react";
import { useState } from "react";

import { IconButton } from "../../ui/Button";
import { Segmented } from "../../ui/inputs";
import { VirtualList } from "../../ui/VirtualList";
import { changeStatus, NO_STATUS, useScriptStatuses } from "../store";
import styles from "./UserScripts.module.css";

interface OutputPanesProps {
  readonly scriptId: string;
  readonly onReveal: (line: number) => void;
}

/** The Problems and Logs of the script as it was last saved. */
export function OutputPanes({ scriptId, onReveal }: OutputPanesProps) {
  const { problems, logs } = useScriptStatuses(
    ({ statuses }) => statuses.get(scriptId) ?? NO_STATUS,
  );
  const [pane, setPane] = useState("problems");
  const options = [
    { value: "problems", label: `Problems (${problems.length})` },
    { value: "logs", label: `Logs (${logs.length})` },
  ];
  return (
    <div className={styles.panes}>
      <div className={styles.paneBar}>
        <Segmented aria-label="Output" options={options} value={pane} onChange={setPane} />
        {pane === "logs" && (
          <IconButton
            icon={Eraser}
            label="Clear logs"
            onClick={() => changeStatus(scriptId, () => ({ logs: [] }))}
          />
        )}
      </div>
      {pane === "problems" ? (
        <ul className={styles.problems} aria-label="Script problems" tabIndex={0}>
          {problems.map(({ severity, message, line }, index) => (
            <li key={index}>
              {severity === "error" ? (
                <CircleAlert className={styles.error} />
              ) : (
                <TriangleAlert className={styles.warning} />
              )}
              {line !== undefined && (
                <button type="button" onClick={() => onReveal(line)}>
                  Line {line}
                </button>
              )}
              <span>{message}</span>
            </li>
          ))}
        </ul>
      ) : (
        <VirtualList
          className={styles.logs}
          role="list"
          aria-label="Script logs"
          count={logs.length}
          rowHeight={18}
          reveal={logs.length > 0 ? logs.length - 1 : undefined}
        >
          {(index) => (
            <div role="listitem" title={logs[index]}>
              {logs[index]}
            </div>
          )}
        </VirtualList>
      )}
    </div>
  );
}
