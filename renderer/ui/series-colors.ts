/** Each can be told from its neighbours, on a dark and on a light surface. */
const COLORS = [
  "#4a97f2",
  "#f07a3d",
  "#2fb37c",
  "#d9569f",
  "#9b7bf0",
  "#c9a211",
  "#22aec4",
  "#e5534b",
];

export function seriesColor(index: number): string {
  return COLORS[index % COLORS.length]!;
}
