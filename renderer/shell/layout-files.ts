import { messageOf } from "../../engine/problem";
import { parseUserJson, parseLayout } from "../layout/model";
import { createLayout, savedLayouts, selectLayout, useLayouts } from "../state/layouts";
import { notify } from "../state/notices";
import { skipStart } from "../state/shell";
import { download } from "../ui/download";

/** Adds the layout and shows it. Throws where it is not one, and then nothing has changed. */
export function importLayout(fileName: string, text: string): void {
  let layout;
  try {
    layout = parseLayout(parseUserJson(text));
  } catch (error) {
    throw new Error(`Cannot import ${fileName}: ${messageOf(error)}`, { cause: error });
  }
  // A team's launch script names the same file every day.
  const json = JSON.stringify(layout);
  const twin = savedLayouts().find((saved) => JSON.stringify(saved.layout) === json);
  if (twin) selectLayout(twin.id);
  const name = twin?.name ?? createLayout(fileName.replace(/\.json$/i, ""), layout);
  skipStart();
  notify({ severity: "info", message: `Imported the layout “${name}”` });
}

export function exportLayout(): void {
  const { name, layout } = useLayouts.getState().current;
  download(`${name}.json`, JSON.stringify(layout, undefined, 2));
}
