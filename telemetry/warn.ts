import type { ReportProblem } from "../engine/problem";

/** Where problems go unless the program says otherwise. */
export const warn: ReportProblem = ({ severity, message }) =>
  console.error(`sightline: ${severity}: ${message}`);
