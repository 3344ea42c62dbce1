// Software GL takes about a microsecond for each point, hidden or not: fifty times what it takes to
// find out here that a nearer point covers it.
import { BufferAttribute, Matrix4, Vector4, type Points } from "three";

import { fieldNamed, readerOf, type Packed } from "../messages/packed";

/** Of a point's size. Cells are smaller than points, so that a dense surface stays nearly closed. */
const CELL_SHARE = 0.75;

/** Kept between calls, since new memory costs more than clearing it. */
let grid = { depths: new Float32Array(), winners: new Int32Array() };

/** Writes the index of the nearest point in each cell of the view to `into`, and counts them. */
export function nearestPerCell(
  packed: Packed,
  toClip: Matrix4,
  columns: number,
  rows: number,
  into: Uint32Array,
): number {
  const [readX, readY, readZ] = ["x", "y", "z"].map((name) =>
    readerOf(packed, fieldNamed(packed, name)),
  );
  if (grid.depths.length !== columns * rows)
    grid = { depths: new Float32Array(columns * rows), winners: new Int32Array(columns * rows) };
  const [depths, winners] = [grid.depths.fill(1), grid.winners.fill(-1)];
  const m = Float64Array.from(toClip.elements);
  for (let index = 0; index < packed.count; index++) {
    const px = readX!(index);
    const py = readY!(index);
    const pz = readZ!(index);
    const x = m[0]! * px + m[4]! * py + m[8]! * pz + m[12]!;
    const y = m[1]! * px + m[5]! * py + m[9]! * pz + m[13]!;
    const z = m[2]! * px + m[6]! * py + m[10]! * pz + m[14]!;
    const w = m[3]! * px + m[7]! * py + m[11]! * pz + m[15]!;
    if (!(Math.abs(x) < w && Math.abs(y) < w && z > -w)) continue;
    const cell =
      Math.floor((y / w + 1) * 0.5 * rows) * columns + Math.floor((x / w + 1) * 0.5 * columns);
    if (z / w < depths[cell]!) {
      depths[cell] = z / w;
      winners[cell] = index;
    }
  }
  let count = 0;
  for (let cell = 0; cell < winners.length; cell++)
    if (winners[cell]! >= 0) into[count++] = winners[cell]!;
  return count;
}

/** From now on, each draw of these opaque points leaves out those that others cover. */
export function skipCoveredPoints(points: Points, packed: Packed, pointPixels: number): void {
  const indices = new Uint32Array(packed.count);
  const attribute = new BufferAttribute(indices, 1);
  const cell = Math.max(1, pointPixels * CELL_SHARE);
  points.geometry.setIndex(attribute);
  points.onBeforeRender = (renderer, _scene, { projectionMatrix, matrixWorldInverse }) => {
    const { width, height } = renderer.getCurrentViewport(new Vector4());
    const toClip = new Matrix4()
      .multiplyMatrices(matrixWorldInverse, points.matrixWorld)
      .premultiply(projectionMatrix);
    points.geometry.setDrawRange(
      0,
      nearestPerCell(packed, toClip, Math.ceil(width / cell), Math.ceil(height / cell), indices),
    );
    attribute.needsUpdate = true;
  };
}
