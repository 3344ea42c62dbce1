import { CircleAlert, CircleCheck, TriangleAlert } from "lucide-react";

import { listProblems, useProblems } from "../../state/problems";
import { Button } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { runCommand } from "../commands";
import { asksForTextOptions } from "../open-recording";
import styles from "./tabs.module.css";

export function ProblemsTab() {
  const problems = listProblems(useProblems((state) => state.byOwner));
  if (problems.length === 0) {
    return (
      <EmptyState icon={CircleCheck} title="No problems">
        Anything wrong with the data, a panel or an extension is listed here.
      </EmptyState>
    );
  }
  return (
    <ul className={styles.scroll} tabIndex={0}>
      {problems.map(({ severity, message, hint }) => (
        <li key={message} className={styles.problem} data-severity={severity}>
          {severity === "error" ? <CircleAlert /> : <TriangleAlert />}
          <p>{message}</p>
          {hint && <p className={styles.muted}>{hint}</p>}
          {hint && asksForTextOptions(hint) && (
            <Button onClick={() => runCommand("source.textOptions")}>Set options…</Button>
          )}
        </li>
      ))}
    </ul>
  );
}
