import { X } from "lucide-react";
import { Fragment } from "react";

import { isList, isRecord } from "../../../engine/util/values";
import { IconButton } from "../../ui/Button";
import styles from "./Inspector.module.css";
import type { Selection } from "./use-tools";

const LONGEST_LIST = 8;

/** Paths and values. What is empty is left out, and a long list is only counted. */
function rowsOf(value: unknown, path: string): [string, string][] {
  if (isList(value)) {
    if (value.length > LONGEST_LIST) return [[path, `${value.length} items`]];
    return Array.from(value).flatMap((item, index) => rowsOf(item, `${path}[${index}]`));
  }
  if (!isRecord(value)) return value === undefined || value === "" ? [] : [[path, textOf(value)]];
  const entries = Object.entries(value);
  const isTuple =
    path &&
    entries.length <= 4 &&
    entries.every(([key, item]) => key.length === 1 && typeof item === "number");
  if (isTuple) return [[path, Object.values(value).map(textOf).join(", ")]];
  return entries.flatMap(([key, item]) => rowsOf(item, path ? `${path}.${key}` : key));
}

const textOf = (value: unknown) =>
  String(typeof value === "number" ? Number(value.toFixed(4)) : value);

export function Inspector({
  selection,
  onClose,
}: {
  readonly selection: Selection;
  readonly onClose: () => void;
}) {
  return (
    <div className={styles.inspector} role="group" aria-label="Selection">
      <div className={styles.title}>
        <strong>{selection.label}</strong>
        <IconButton icon={X} label="Close" onClick={onClose} />
      </div>
      <dl tabIndex={0}>
        {rowsOf(selection.details, "").map(([path, value]) => (
          <Fragment key={path}>
            <dt>{path}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
      </dl>
    </div>
  );
}
