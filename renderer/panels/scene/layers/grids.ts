import { compose, poseAt, vector } from "../../../../engine/transforms/pose";
import { mixColors, paintValues } from "../colors";
import { coloringFields, coloringOf, paintRecords } from "../drawing/coloring";
import type { Sheet, Solid } from "../drawing/primitives";
import type { Color } from "../messages/fields";
import { readGrid, readOccupancy, type Grid } from "../messages/grids";
import { readFields } from "../messages/packed";
import { amount, choice, paint, readStyle, styleFields, toggle, type Values } from "../style";
import type { Depiction } from "./latest";

const LARGEST_SIDE = 16_384;
const MOST_VOXELS = 500_000;
const PLACING = { frameLocked: toggle("Move with frame", false) };

function sheetOf({ pose, columns, rows, cellSize }: Grid, data: Uint8ClampedArray): Sheet[] {
  if (Math.max(columns, rows) > LARGEST_SIDE)
    throw new Error(`A grid can have at most ${LARGEST_SIDE} cells a side`);
  const size = vector(columns * cellSize.x, rows * cellSize.y, 0);
  return data.length > 0
    ? [{ kind: "sheet", pose, size, image: { data, width: columns, height: rows } }]
    : [];
}

const paintCells = ({ cells }: Grid, settings: unknown) =>
  paintRecords(cells, coloringOf(settings, cells));

const cellFields: Depiction["fields"] = (settings, message) => ({
  ...coloringFields(settings, readFields(message, Infinity)),
  ...styleFields(PLACING, settings),
});

export const grid: Depiction = {
  primitives(message, settings) {
    const cells = readGrid(message);
    return sheetOf(cells, paintCells(cells, settings));
  },
  fields: cellFields,
};

/** A cube for each cell that is not transparent. */
export const voxels: Depiction = {
  primitives(message, settings) {
    const cells = readGrid(message);
    const { columns, rows, cellSize: size } = cells;
    const pixels = paintCells(cells, settings);
    const cubes: Solid[] = [];
    for (let index = 0; index < cells.cells.count; index++) {
      const channel = (at: number) => pixels[index * 4 + at]! / 255;
      if (channel(3) === 0) continue;
      if (cubes.length === MOST_VOXELS)
        throw new Error(`At most ${MOST_VOXELS} voxels can be visible`);
      const [x, y, z] = [
        index % columns,
        Math.floor(index / columns) % rows,
        Math.floor(index / (columns * rows)),
      ];
      const centre = vector((x + 0.5) * size.x, (y + 0.5) * size.y, (z + 0.5) * size.z);
      cubes.push({
        kind: "cube",
        size,
        pose: compose(cells.pose, poseAt(centre)),
        color: [channel(0), channel(1), channel(2), channel(3)],
      });
    }
    return cubes;
  },
  fields: cellFields,
};

const OCCUPANCY = {
  colorMode: choice("Colour mode", {
    custom: "Custom",
    map: "Map",
    costmap: "Cost map",
    raw: "Raw",
  }),
  minColor: paint("Free", "#ffffff"),
  maxColor: paint("Occupied", "#000000"),
  unknownColor: paint("Unknown", "#808080"),
  invalidColor: paint("Invalid", "#ff00ff"),
  alpha: amount("Opacity", 1, { min: 0, max: 1, step: 0.1 }),
  ...PLACING,
};
const UNKNOWN = 255;

function occupancyColor(value: number, style: Values<typeof OCCUPANCY>): Color {
  if (style.colorMode === "raw") return [value / 255, value / 255, value / 255, 1];
  const isCostmap = style.colorMode === "costmap";
  if (value === UNKNOWN) return isCostmap ? [0.44, 0.54, 0.53, 0.25] : style.unknownColor;
  if (value > 100) return style.invalidColor;
  if (!isCostmap) return mixColors(style.minColor, style.maxColor, value / 100);
  // Free space is clear; 99 is within the robot's radius of an obstacle, and 100 is one.
  if (value >= 99) return value === 99 ? [0, 1, 1, 1] : [1, 0, 1, 1];
  return [value / 100, 0, 1 - value / 100, value === 0 ? 0 : 1];
}

export const occupancy: Depiction = {
  primitives(message, settings) {
    const saved = readStyle(OCCUPANCY, settings);
    const style =
      saved.colorMode === "map" ? { ...readStyle(OCCUPANCY, {}), alpha: saved.alpha } : saved;
    const palette = new Uint8ClampedArray(256 * 4);
    for (let value = 0; value < 256; value++) {
      palette.set(
        occupancyColor(value, style).map((part, at) => part * 255 * (at === 3 ? style.alpha : 1)),
        value * 4,
      );
    }
    const cells = readOccupancy(message);
    const { data, count } = cells.cells;
    return sheetOf(
      cells,
      paintValues(count, (index) => data[index]!, { low: 0, high: 255 }, palette),
    );
  },
  fields(settings) {
    const isCustom = readStyle(OCCUPANCY, settings).colorMode === "custom";
    return styleFields(OCCUPANCY, settings, {
      minColor: isCustom,
      maxColor: isCustom,
      unknownColor: isCustom,
      invalidColor: isCustom,
    });
  },
};
