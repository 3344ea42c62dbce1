// How the fields of points and cells become colours.
import { viewOf } from "../../../../engine/util/bytes";
import { getField, recordOf } from "../../../../engine/util/values";
import type { SettingsTreeFields } from "../../../../extensions-sdk/api";
import { colorMapStops, paintValues, rampOf, rangeOf, type ValueRange } from "../colors";
import { fieldNamed, readerOf, TYPE_SIZES, type Field, type Packed } from "../messages/packed";
import {
  amount,
  choice,
  gradient,
  nameField,
  paint,
  readStyle,
  styleFields,
  words,
} from "../style";

const STYLE = {
  colorMode: choice("Colour mode", {
    colormap: "Colour map",
    gradient: "Gradient",
    flat: "Flat",
    rgb: "Packed RGB",
    rgba: "Packed RGBA",
    "rgba-fields": "Separate RGBA fields",
  }),
  colorField: words("Colour by"),
  flatColor: paint("Colour", "#62a6ff"),
  colorMap: choice("Colour map", { turbo: "Turbo", rainbow: "Rainbow", viridis: "Viridis" }),
  gradient: gradient("Gradient", ["#2050ff", "#ffd040"]),
  minValue: amount("Minimum", undefined, {}),
  maxValue: amount("Maximum", undefined, {}),
  explicitAlpha: amount("Opacity", 1, { min: 0, max: 1, step: 0.1 }),
};
const CHANNELS = ["red", "green", "blue", "alpha"];

/** Either one field looked up in a ramp, or up to four that are the channels themselves. */
export interface Coloring {
  readonly fields: readonly (Field | undefined)[];
  readonly ramp?: Uint8ClampedArray<ArrayBuffer>;
  readonly minValue?: number;
  readonly maxValue?: number;
  readonly opacity: number;
  readonly isClear: boolean;
}

/** The settings, with what is unset chosen to suit the fields. */
function settled(saved: unknown, fields: readonly Field[]) {
  const names = fields.map(({ name }) => name);
  const preferred = [
    getField(saved, "colorField"),
    "rgba",
    "rgb",
    "intensity",
    "reflectivity",
    "z",
    "range",
  ];
  const colorField = preferred.find((name) => names.includes(name as string)) ?? names[0];
  const hasChannels = CHANNELS.slice(0, 3).every((name) => names.includes(name));
  const suited =
    colorField === "rgb" || colorField === "rgba"
      ? colorField
      : hasChannels
        ? "rgba-fields"
        : "colormap";
  const asked = getField(saved, "colorMode") ?? suited;
  const colorMode = asked === "rgba-fields" && !hasChannels && names.length > 0 ? suited : asked;
  return { ...recordOf(saved), colorField, colorMode };
}

export function coloringOf(saved: unknown, packed: Packed): Coloring {
  const style = readStyle(STYLE, settled(saved, packed.fields));
  const { colorMode: mode, explicitAlpha: opacity, minValue, maxValue } = style;
  const field = fieldNamed(packed, style.colorField);
  if (mode === "rgba-fields" || mode === "rgb" || mode === "rgba") {
    const fields =
      mode === "rgba-fields"
        ? CHANNELS.map((name) => fieldNamed(packed, name))
        : packedChannels(packed, field, mode === "rgba");
    return { fields, opacity, isClear: opacity < 1 || hasClearRecord(packed, fields[3]) };
  }
  // Turbo begins nearly black, and a point of that colour is lost against a dark background.
  const mapStops = colorMapStops(style.colorMap).slice(style.colorMap === "turbo" ? 1 : 0);
  const flat = `rgba(${style.flatColor.map((part, at) => (at < 3 ? part * 255 : part)).join()})`;
  const ramp = rampOf(
    mode === "flat" ? [flat] : mode === "gradient" ? style.gradient : mapStops,
    opacity,
  );
  const isClear = Math.min(ramp[3]!, ramp.at(-1)!) < 255;
  return { fields: mode === "flat" ? [] : [field], ramp, minValue, maxValue, opacity: 1, isClear };
}

/** The bytes of a 0xAARRGGBB word, whichever type it claims to be. */
function packedChannels(
  { isBigEndian }: Packed,
  field: Field | undefined,
  hasAlpha: boolean,
): Field[] {
  if (!field || TYPE_SIZES[field.type] < 4)
    throw new Error("A packed colour needs a field of four bytes");
  const places = isBigEndian ? [1, 2, 3, 0] : [2, 1, 0, 3];
  return places
    .slice(0, hasAlpha ? 4 : 3)
    .map((place, at) => ({ name: CHANNELS[at]!, offset: field.offset + place, type: "Uint8" }));
}

/** The value of a colour channel at its fullest. */
export function fullScale({ type }: Field): number {
  return type.startsWith("Float")
    ? 1
    : 2 ** (TYPE_SIZES[type] * 8 - (type.startsWith("Int") ? 1 : 0)) - 1;
}

function hasClearRecord(packed: Packed, alpha: Field | undefined): boolean {
  return (
    alpha !== undefined && rangeOf(packed.count, readerOf(packed, alpha)).low < fullScale(alpha)
  );
}

export function valueRange(
  packed: Packed,
  { fields: [field], minValue, maxValue }: Coloring,
): ValueRange {
  return rangeOf(field ? packed.count : 0, readerOf(packed, field), minValue, maxValue);
}

/** One RGBA pixel for each record. */
export function paintRecords(packed: Packed, coloring: Coloring): Uint8ClampedArray<ArrayBuffer> {
  const { fields, ramp, opacity } = coloring;
  if (ramp)
    return paintValues(
      packed.count,
      readerOf(packed, fields[0]),
      valueRange(packed, coloring),
      ramp,
    );
  const pixels = new Uint8ClampedArray(packed.count * 4).fill(255 * opacity);
  fields.forEach((field, channel) => {
    if (!field) return;
    const read = readerOf(packed, field);
    const scale = (255 / fullScale(field)) * (channel === 3 ? opacity : 1);
    for (let index = 0; index < packed.count; index++)
      pixels[index * 4 + channel] = read(index) * scale;
  });
  return pixels;
}

export function coloringFields(saved: unknown, fields: readonly Field[] = []): SettingsTreeFields {
  const values = fields.length > 0 ? settled(saved, fields) : saved;
  const { colorMode: mode, colorField } = readStyle(STYLE, values);
  const isRamp = mode === "colormap" || mode === "gradient";
  const shown = styleFields(STYLE, values, {
    colorField: mode !== "flat" && mode !== "rgba-fields",
    flatColor: mode === "flat",
    colorMap: mode === "colormap",
    gradient: mode === "gradient",
    minValue: isRamp,
    maxValue: isRamp,
  });
  shown.colorField &&= nameField(
    "Colour by",
    colorField,
    fields.map(({ name }) => name),
  );
  return shown;
}

/** A record's fields, for the inspector. */
export function recordAt(packed: Packed, index: number): Record<string, unknown> {
  const valueOf = (field: Field) =>
    /^rgba?$/.test(field.name) && TYPE_SIZES[field.type] === 4
      ? `0x${viewOf(packed.data)
          .getUint32(index * packed.stride + field.offset, !packed.isBigEndian)
          .toString(16)}`
      : readerOf(packed, field)(index);
  return Object.fromEntries(packed.fields.map((field) => [field.name, valueOf(field)]));
}
