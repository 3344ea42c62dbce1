import { Gauge as GaugeIcon } from "lucide-react";
import * as z from "zod";

import { toNumber } from "../../../engine/paths/functions";
import { clamp } from "../../../engine/util/numbers";
import type { SettingsTreeFields } from "../../../extensions-sdk/api";
import { EmptyState } from "../../ui/EmptyState";
import { formatNumber } from "../../ui/format";
import { usePathDrop } from "../../ui/path-drag";
import { PathObstacle } from "../../ui/PathObstacle";
import { reactPanel, useConfig, useSettingsTree, type PanelProps } from "../../ui/react-panel";
import {
  choiceField,
  flagField,
  flatSettings,
  numberField,
  optionalNumber,
} from "../../ui/settings";
import { useOnePath } from "../../ui/use-path-values";
import styles from "./Gauge.module.css";

const configSchema = z.object({
  path: z.string().catch(""),
  minValue: optionalNumber,
  maxValue: optionalNumber,
  colorMode: z.enum(["colormap", "gradient"]).catch("colormap"),
  colorMap: z.enum(["red-yellow-green", "rainbow", "turbo"]).catch("red-yellow-green"),
  gradient: z.tuple([z.string(), z.string()]).catch(["#0000ff", "#ff00ff"]),
  reverse: z.boolean().catch(false),
});

const COLOR_MAPS = {
  "red-yellow-green": ["#e5534b", "#e3b92c", "#2fb37c"],
  rainbow: ["#b44be5", "#4a6cf2", "#22c4c4", "#2fc34c", "#e3d52c", "#e5534b"],
  turbo: ["#30123b", "#3e9bfe", "#46f884", "#e1dd37", "#f05b12", "#7a0403"],
};
const SEGMENTS = 48;
const SWEEP = (4 * Math.PI) / 3;
const RADIUS = 44;

function pointAt(fraction: number, radius: number): string {
  const angle = (fraction - 0.5) * SWEEP;
  return `${radius * Math.sin(angle)} ${-radius * Math.cos(angle)}`;
}

function colorAt(stops: readonly string[], fraction: number): string {
  const position = fraction * (stops.length - 1);
  const below = Math.floor(position);
  return `color-mix(in oklab, ${stops[below]!}, ${stops[below + 1]!} ${(position - below) * 100}%)`;
}

function Gauge({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { path, minValue = 0, maxValue = 1, colorMode, colorMap, gradient, reverse } = config;
  const { query, match } = useOnePath(context, path);
  usePathDrop(context.panelElement, (dropped) => change({ path: dropped.path }));
  const settings: SettingsTreeFields = {
    path: { label: "Path", input: "messagepath", value: path, validTypes: ["primitive"] },
    minValue: numberField("Minimum", config.minValue, { placeholder: "0" }),
    maxValue: numberField("Maximum", config.maxValue, { placeholder: "1" }),
    colorMode: choiceField("Colours", colorMode, {
      colormap: "Colour map",
      gradient: "Gradient",
    }),
    ...(colorMode === "gradient"
      ? { gradient: { label: "Gradient", input: "gradient", value: gradient } }
      : {
          colorMap: choiceField("Colour map", colorMap, {
            "red-yellow-green": "Red to green",
            rainbow: "Rainbow",
            turbo: "Turbo",
          }),
        }),
    reverse: flagField("Reverse", reverse),
  };
  useSettingsTree(context, flatSettings(settings, change));

  if (!match) return <PathObstacle {...{ context, path, query }} icon={GaugeIcon} />;
  const value = toNumber(match.values.at(-1));
  if (value === undefined)
    return (
      <EmptyState title="This is not a number">Choose a numeric field in the settings.</EmptyState>
    );

  const fraction = clamp((value - minValue) / (maxValue - minValue), 0, 1);
  const colors = colorMode === "gradient" ? gradient : COLOR_MAPS[colorMap];
  const stops = reverse ? colors.toReversed() : colors;
  return (
    <div
      className={styles.gauge}
      role="meter"
      aria-label={path}
      aria-valuemin={minValue}
      aria-valuemax={maxValue}
      aria-valuenow={Number.isFinite(value) ? value : minValue}
      aria-valuetext={formatNumber(value)}
    >
      <svg viewBox="-52 -52 104 90">
        {Array.from({ length: SEGMENTS }, (_, index) => (
          <path
            key={index}
            className={styles.segment}
            d={`M${pointAt(index / SEGMENTS, RADIUS)}L${pointAt((index + 1.1) / SEGMENTS, RADIUS)}`}
            style={{ stroke: colorAt(stops, (index + 0.5) / SEGMENTS) }}
          />
        ))}
        {!Number.isNaN(fraction) && (
          <path className={styles.needle} d={`M0 0L${pointAt(fraction, RADIUS - 7)}`} />
        )}
        <circle r={3} />
        <text y={22} className={styles.value}>
          {formatNumber(value, 4)}
        </text>
        <text x={-38} y={33}>
          {formatNumber(minValue, 4)}
        </text>
        <text x={38} y={33}>
          {formatNumber(maxValue, 4)}
        </text>
      </svg>
      <p>{path}</p>
    </div>
  );
}

export const initPanel = reactPanel(Gauge);
