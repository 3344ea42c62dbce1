import { vector, type Pose, type Vector } from "../../../../engine/transforms/pose";
import { bytes, get, number, poseOf, vectorOf } from "./fields";
import { joinRows, readFields, rowStarts, type Packed } from "./packed";

/** Cells run along x, then y, then z, from the corner at `pose`. */
export interface Grid {
  readonly pose: Pose;
  readonly cellSize: Vector;
  readonly columns: number;
  readonly rows: number;
  readonly cells: Packed;
}

/** A `Grid` or a `VoxelGrid`. */
export function readGrid(message: unknown): Grid {
  const data = bytes(message);
  const [columns, stride, rowStride] = [
    number(message, "column_count"),
    number(message, "cell_stride"),
    number(message, "row_stride"),
  ];
  const place = {
    pose: poseOf(get(message, "pose")),
    cellSize: vectorOf(get(message, "cell_size")),
    columns,
  };
  if (data.length === 0)
    return { ...place, rows: 0, cells: { data, stride, count: 0, fields: [] } };
  if (!(stride > 0 && columns > 0 && rowStride >= columns * stride)) {
    throw new Error(`A row of ${rowStride} bytes cannot hold ${columns} cells of ${stride} bytes`);
  }
  const rows = number(message, "row_count", Math.floor(data.length / rowStride));
  const sliceStride = number(message, "slice_stride", data.length);
  if (!(sliceStride > 0 && sliceStride >= rows * rowStride)) {
    throw new Error(
      `A slice of ${sliceStride} bytes cannot hold ${rows} rows of ${rowStride} bytes`,
    );
  }
  const starts = rowStarts(Math.floor(data.length / sliceStride), sliceStride).flatMap((slice) =>
    rowStarts(rows, rowStride, slice),
  );
  const cells = {
    data: joinRows(data, starts, columns * stride),
    stride,
    count: starts.length * columns,
    fields: readFields(message, stride),
  };
  return { ...place, rows, cells };
}

export function readOccupancy(message: unknown): Grid {
  const info = get(message, "info");
  const [columns, rows, size] = [
    number(info, "width"),
    number(info, "height"),
    number(info, "resolution"),
  ];
  const data = bytes(message);
  const count = columns * rows;
  if (data.length < count)
    throw new Error(`A ${columns} × ${rows} grid has only ${data.length} cells`);
  const cells: Packed = {
    data,
    stride: 1,
    count,
    fields: [{ name: "value", offset: 0, type: "Int8" }],
  };
  return {
    pose: poseOf(get(info, "origin")),
    cellSize: vector(size, size, 0),
    columns,
    rows,
    cells,
  };
}
