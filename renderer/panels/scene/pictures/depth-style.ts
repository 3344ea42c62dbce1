import { amount, choice, gradient, type Values } from "../style";

/** How an image of measurements, such as depths, is coloured. */
export const DEPTH_STYLE = {
  colorMode: choice("Colour mode", {
    auto: "Automatic",
    colormap: "Colour map",
    gradient: "Gradient",
  }),
  colorMap: choice("Colour map", { turbo: "Turbo", rainbow: "Rainbow", viridis: "Viridis" }),
  gradient: gradient("Gradient", ["#000000", "#ffffff"]),
  minValue: amount("Minimum", undefined, {}),
  maxValue: amount("Maximum", undefined, {}),
};
export type DepthStyle = Values<typeof DEPTH_STYLE>;
