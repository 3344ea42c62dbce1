import type { Place, Side } from "../../layout/edit";
import type { Geometry, Rect } from "../../layout/geometry";
import { panelsIn, type Layout, type PanelId } from "../../layout/model";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface DropTarget {
  readonly place: Place;
  /** The area to highlight. */
  readonly rect: Rect;
}

function contains({ left, top, width, height }: Rect, { x, y }: Point): boolean {
  return x >= left && x < left + width && y >= top && y < top + height;
}

/** Where a dragged panel would go: into an empty tab, or by the nearest edge of another panel. */
export function findDropTarget(
  layout: Layout,
  { tiles, vacancies }: Geometry,
  dragged: PanelId,
  point: Point,
): DropTarget | undefined {
  const own = panelsIn(layout, dragged);
  const vacancy = vacancies.find(({ rect }) => contains(rect, point));
  if (vacancy)
    return own.includes(vacancy.tabPanel ?? "")
      ? undefined
      : { place: vacancy, rect: vacancy.rect };

  const [beside, rect] = [...tiles].find(([, tile]) => contains(tile, point)) ?? [];
  if (!beside || !rect || own.includes(beside)) return undefined;
  const across = (point.x - rect.left) / rect.width;
  const down = (point.y - rect.top) / rect.height;
  const [width, height] = [rect.width / 2, rect.height / 2];
  const edges: [distance: number, Side, Rect][] = [
    [across, "left", { ...rect, width }],
    [1 - across, "right", { ...rect, width, left: rect.left + width }],
    [down, "top", { ...rect, height }],
    [1 - down, "bottom", { ...rect, height, top: rect.top + height }],
  ];
  const [, side, half] = edges.reduce((nearest, edge) => (edge[0] < nearest[0] ? edge : nearest));
  return { place: { beside, side }, rect: half };
}
