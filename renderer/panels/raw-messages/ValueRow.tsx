import { ChevronDown, ChevronRight, Copy } from "lucide-react";

import { formatSeconds, fromTime, isFiniteTime, isTime } from "../../../engine/time";
import { stringifyMessage } from "../../../engine/util/json";
import { shortened } from "../../../engine/util/text";
import { isList, isRecord, recordOf } from "../../../engine/util/values";
import type { ValueType } from "../../../extensions-sdk/api";
import { IconButton } from "../../ui/Button";
import { formatNumber, plural } from "../../ui/format";
import styles from "./RawMessages.module.css";
import type { Row } from "./rows";

const PREVIEWED_PARTS = 9;
const LONGEST_TEXT = 2000;

export function copyValue(value: unknown): void {
  void navigator.clipboard.writeText(
    typeof value === "object" ? stringifyMessage(value, 2) : exactText(value),
  );
}

function exactText(value: unknown, type?: ValueType): string {
  if (typeof value !== "number" || type?.kind !== "number" || type.primitive !== "float32")
    return String(value);
  // The shortest text that reads back as the same float32: 0.1, rather than 0.10000000149011612.
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

/** One line about a value with parts. */
function summarize(value: unknown): string {
  if (isFiniteTime(value)) return formatSeconds(fromTime(value));
  const brief = (part: unknown) => {
    if (typeof part === "number") return formatNumber(part, 4);
    return typeof part === "object" && part !== null ? "…" : String(part).slice(0, 40);
  };
  if (isList(value)) {
    if (value.length === 0 || typeof value[0] === "object") return plural(value.length, "item");
    const first = Array.from({ length: Math.min(value.length, PREVIEWED_PARTS) }, (_, at) =>
      brief(value[at]),
    );
    return `[${first.join(", ")}${value.length > PREVIEWED_PARTS ? `, …] ${plural(value.length, "item")}` : "]"}`;
  }
  const fields = Object.entries(recordOf(value)).slice(0, PREVIEWED_PARTS);
  return `{${fields.map(([name, part]) => `${name}: ${brief(part)}`).join(", ")}}`;
}

function Scalar({ value, type }: { readonly value: unknown; readonly type: ValueType }) {
  if (typeof value === "string") {
    const text = shortened(value, LONGEST_TEXT);
    return (
      <span className={styles.text} title={text}>
        {JSON.stringify(text)}
      </span>
    );
  }
  if (typeof value !== "number" && typeof value !== "bigint")
    return <span className={styles.keyword}>{String(value)}</span>;
  const member =
    type.kind === "number" && type.members?.find((each) => String(each.value) === String(value));
  return (
    <span className={styles.number}>
      {exactText(value, type)}
      {member && <span className={styles.keyword}> {member.name}</span>}
    </span>
  );
}

function Value({ row, onPlot }: Pick<ValueRowProps, "row" | "onPlot">) {
  const { value, type, path, isOpen, stretch } = row;
  if (stretch || value === undefined) return undefined;
  if (typeof value === "object" && value !== null) {
    const isObvious = isOpen && isRecord(value) && !isTime(value);
    return !isObvious && <span className={styles.summary}>{summarize(value)}</span>;
  }
  if (typeof value === "string" || value === null) return <Scalar value={value} type={type} />;
  return (
    <button
      type="button"
      className={styles.plottable}
      title={`Plot ${path}`}
      onClick={() => onPlot(path)}
    >
      <Scalar value={value} type={type} />
    </button>
  );
}

/** What a changed value was, and by how much it has moved. */
function Before({ row: { value, before, type, isOpen } }: Pick<ValueRowProps, "row">) {
  if (before === undefined) return <ins>new</ins>;
  if (value === undefined)
    return <del>{typeof before === "object" ? "removed" : exactText(before, type)}</del>;
  if (isOpen !== undefined || typeof before === "object") return undefined;
  let change: string | undefined;
  if (typeof value === "number" && typeof before === "number")
    change = formatNumber(value - before);
  if (typeof value === "bigint" && typeof before === "bigint") change = String(value - before);
  return (
    <>
      <del>{exactText(before, type).slice(0, LONGEST_TEXT)}</del>
      {change && <ins>{change.startsWith("-") ? change : `+${change}`}</ins>}
    </>
  );
}

interface ValueRowProps {
  readonly row: Row;
  readonly onToggle: (row: Row) => void;
  readonly onPlot: (path: string) => void;
}

export function ValueRow({ row, onToggle, onPlot }: ValueRowProps) {
  const { label, depth, isOpen, differs, value, stretch } = row;
  return (
    <div
      className={styles.row}
      role="listitem"
      data-differs={differs && !isOpen ? "" : undefined}
      style={{ paddingLeft: 4 + depth * 14 }}
    >
      {isOpen === undefined ? (
        <span className={styles.leaf}>{label}</span>
      ) : (
        <button
          type="button"
          className={styles.branch}
          aria-expanded={isOpen}
          onClick={() => onToggle(row)}
        >
          {isOpen ? <ChevronDown /> : <ChevronRight />}
          {label}
        </button>
      )}
      <Value row={row} onPlot={onPlot} />
      {differs && <Before row={row} />}
      {!stretch && (
        <IconButton
          className={styles.copy}
          icon={Copy}
          label={`Copy ${label}`}
          onClick={() => copyValue(value)}
        />
      )}
    </div>
  );
}
