import * as z from "zod";

export const FIELDS = [
  "linear-x",
  "linear-y",
  "linear-z",
  "angular-x",
  "angular-y",
  "angular-z",
] as const;
export const [SLOWEST_RATE, FASTEST_RATE] = [0.1, 100];

const button = (field: (typeof FIELDS)[number], value: number) =>
  z
    .object({ field: z.enum(FIELDS).catch(field), value: z.number().catch(0) })
    .catch({ field, value });

export const configSchema = z.object({
  topic: z.string().catch(""),
  publishRate: z.number().min(SLOWEST_RATE).max(FASTEST_RATE).catch(10),
  upButton: button("linear-x", 0.5),
  downButton: button("linear-x", -0.5),
  leftButton: button("angular-z", 0.5),
  rightButton: button("angular-z", -0.5),
});

export type Config = z.infer<typeof configSchema>;
export type Direction = Exclude<keyof Config, "topic" | "publishRate">;

export const DIRECTIONS: Record<Direction, { label: string; keys: readonly string[] }> = {
  upButton: { label: "Up", keys: ["ArrowUp", "KeyW"] },
  leftButton: { label: "Left", keys: ["ArrowLeft", "KeyA"] },
  rightButton: { label: "Right", keys: ["ArrowRight", "KeyD"] },
  downButton: { label: "Down", keys: ["ArrowDown", "KeyS"] },
};
export const ALL_DIRECTIONS = Object.keys(DIRECTIONS) as Direction[];

export function twistOf(config: Config, held: Iterable<Direction>) {
  const twist = { linear: { x: 0, y: 0, z: 0 }, angular: { x: 0, y: 0, z: 0 } };
  for (const direction of held) {
    const { field, value } = config[direction];
    const [part, axis] = field.split("-") as ["linear" | "angular", "x" | "y" | "z"];
    twist[part][axis] += value;
  }
  return twist;
}
