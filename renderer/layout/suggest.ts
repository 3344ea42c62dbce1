import type { PanelDefinition, PanelSuggestion, TopicOverview } from "../ui/panel-definition";
import { EMPTY_LAYOUT, newPanelId, type Layout, type Split, type Tree } from "./model";

const ENOUGH_PANELS = 3;

/** A layout of the panels that say they would show these topics well. */
export function suggestLayout(
  panels: readonly PanelDefinition[],
  topics: readonly TopicOverview[],
): Layout {
  const all = panels.flatMap((panel) =>
    (panel.suggest?.(topics) ?? []).map((each) => ({ ...each, id: newPanelId(panel.type) })),
  );
  const needed = all.filter(({ isSpare }) => !isSpare);
  const suggestions = needed.length >= ENOUGH_PANELS ? needed : all;
  const area = (name: PanelSuggestion["area"], direction: Split["direction"]) =>
    evenly(
      suggestions.filter((each) => each.area === name).map(({ id }) => id),
      direction,
    );

  const main = area("main", "row");
  const top = join(main, area("side", main ? "column" : "row"), "row", 62);
  return {
    ...EMPTY_LAYOUT,
    layout: join(top, area("bottom", "row"), "column", 60),
    configById: Object.fromEntries(suggestions.map(({ id, config }) => [id, config])),
  };
}

function evenly(
  [first, ...rest]: readonly Tree[],
  direction: Split["direction"],
): Tree | undefined {
  return first && join(first, evenly(rest, direction), direction, 100 / (rest.length + 1));
}

function join(
  first: Tree | undefined,
  second: Tree | undefined,
  direction: Split["direction"],
  splitPercentage: number,
): Tree | undefined {
  return first && second ? { direction, first, second, splitPercentage } : (first ?? second);
}
