import { ArrowDown, ArrowLeft, ArrowUp, Table2 } from "lucide-react";
import { useMemo, useState } from "react";
import * as z from "zod";

import { isQuantity } from "../../../engine/paths/bind";
import { isTime } from "../../../engine/time";
import type { SettingsTreeFields } from "../../../extensions-sdk/api";
import { Button } from "../../ui/Button";
import { classes } from "../../ui/classes";
import { EmptyState } from "../../ui/EmptyState";
import { LongList } from "../../ui/LongList";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { usePathDrop } from "../../ui/path-drag";
import { PathInput } from "../../ui/PathInput";
import { PathObstacle } from "../../ui/PathObstacle";
import { reactPanel, useConfig, useSettingsTree, type PanelProps } from "../../ui/react-panel";
import rowStyles from "../../ui/rows.module.css";
import { flagField, flatSettings, optionalText } from "../../ui/settings";
import { useOnePath } from "../../ui/use-path-values";
import {
  canOpen,
  cellOf,
  columnsOf,
  nameOf,
  rowsOf,
  sortedRows,
  textOf,
  type Column,
} from "./cells";
import styles from "./Table.module.css";

const ROW_HEIGHT = 24;
const INDEX_WIDTH = 64;

const configSchema = z.object({
  topicPath: z.string().catch(""),
  flatten: z.boolean().catch(true),
  sortBy: optionalText,
  sortDescending: z.boolean().catch(false),
});

/** A cell that has been opened as a table of its own. */
interface Opened {
  readonly row: number;
  readonly column: Column;
}

/** By the kind of value and not its length, so that columns stay put during playback. */
function widthOf(column: Column, firstRow: unknown): number {
  const value = cellOf(firstRow, column);
  const least = isTime(value) ? 176 : typeof value === "string" ? 140 : 110;
  return Math.max(least, 36 + 6.6 * nameOf(column).length);
}

function Table({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { topicPath, flatten, sortBy, sortDescending } = config;
  const { topicTypes, variables, query, match } = useOnePath(context, topicPath);
  const [inside, setInside] = useState({ topicPath, trail: [] as Opened[] });
  const trail = useMemo(
    () => (inside.topicPath === topicPath ? inside.trail : []),
    [inside, topicPath],
  );
  const goTo = (next: Opened[]) => setInside({ topicPath, trail: next });

  const { rows, columns, order } = useMemo(() => {
    const values = match?.values ?? [];
    const shown = trail.reduce(
      (outer, { row, column }) => rowsOf(cellOf(outer[row], column)),
      values.length === 1 ? rowsOf(values[0]) : values,
    );
    const all = columnsOf(shown, flatten);
    const sorted = all.find((column) => nameOf(column) === sortBy);
    return {
      rows: shown,
      columns: all,
      order: sorted && sortedRows(shown, sorted, sortDescending),
    };
  }, [match, trail, flatten, sortBy, sortDescending]);

  usePathDrop(context.panelElement, ({ path }) => change({ topicPath: path }));
  const settings: SettingsTreeFields = {
    topicPath: { label: "Path", input: "messagepath", value: topicPath },
    flatten: flagField("Flatten", flatten, "Gives each nested field a column"),
  };
  useSettingsTree(context, flatSettings(settings, change));

  const widths = columns.map((column) => widthOf(column, rows[0]));
  const gridTemplateColumns = `${INDEX_WIDTH}px ${widths.map((it) => `minmax(${it}px, 1fr)`).join(" ")}`;
  function heading(name: string) {
    const isSorted = name === sortBy;
    const direction = sortDescending ? "descending" : "ascending";
    const next = {
      sortBy: isSorted && sortDescending ? undefined : name,
      sortDescending: isSorted && !sortDescending,
    };
    return (
      <div key={name} role="columnheader" aria-sort={isSorted ? direction : undefined}>
        <button type="button" onClick={() => change(next)}>
          {name}
          {isSorted && (sortDescending ? <ArrowDown /> : <ArrowUp />)}
        </button>
      </div>
    );
  }
  function cell(row: number, column: Column) {
    const value = cellOf(rows[row], column);
    const text = textOf(value);
    return (
      <div key={nameOf(column)} role="cell" title={text}>
        {canOpen(value) ? (
          <button
            type="button"
            className={styles.link}
            onClick={() => goTo([...trail, { row, column }])}
          >
            {text}
          </button>
        ) : (
          text
        )}
      </div>
    );
  }

  return (
    <>
      <PanelToolbar>
        <PathInput
          {...{ topicTypes, variables }}
          aria-label="Message path"
          value={topicPath}
          accept={({ type }) => !isQuantity(type)}
          onChange={(text) => change({ topicPath: text })}
        />
      </PanelToolbar>
      {trail.length > 0 && (
        <PanelToolbar>
          <Button variant="quiet" icon={ArrowLeft} onClick={() => goTo(trail.slice(0, -1))}>
            Back
          </Button>
          <code>{trail.map(({ row, column }) => [`[${row}]`, ...column].join(".")).join("")}</code>
        </PanelToolbar>
      )}
      {!match && <PathObstacle {...{ context, query }} icon={Table2} path={topicPath} />}
      {match && rows.length === 0 && (
        <EmptyState title="No rows">The array is empty in this message.</EmptyState>
      )}
      {rows.length > 0 && (
        <LongList
          className={styles.table}
          role="table"
          aria-label="Rows"
          aria-rowcount={rows.length + 1}
          count={rows.length}
          rowHeight={ROW_HEIGHT}
          minWidth={widths.reduce((sum, width) => sum + width, INDEX_WIDTH)}
          header={
            <div
              className={classes(rowStyles.row, rowStyles.heading)}
              style={{ gridTemplateColumns }}
              role="row"
            >
              <div role="columnheader">#</div>
              {columns.map(nameOf).map(heading)}
            </div>
          }
        >
          {(at) => {
            const row = order?.[at] ?? at;
            return (
              <div
                className={rowStyles.row}
                style={{ gridTemplateColumns }}
                role="row"
                aria-rowindex={at + 2}
              >
                <div className={rowStyles.muted} role="rowheader">
                  {row}
                </div>
                {columns.map((column) => cell(row, column))}
              </div>
            );
          }}
        </LongList>
      )}
    </>
  );
}

export const initPanel = reactPanel(Table);
