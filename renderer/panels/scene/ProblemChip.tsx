import { TriangleAlert } from "lucide-react";

import styles from "./Stage.module.css";

interface ProblemChipProps {
  readonly problems: readonly string[];
  readonly onClick: () => void;
}

/** Says why something is missing from the picture, and leads to the settings. */
export function ProblemChip({ problems, onClick }: ProblemChipProps) {
  if (problems.length === 0) return undefined;
  return (
    <button type="button" className={styles.problems} title={problems.join("\n")} onClick={onClick}>
      <TriangleAlert />
      <span>{problems[0]}</span>
      {problems.length > 1 && `+${problems.length - 1}`}
    </button>
  );
}
