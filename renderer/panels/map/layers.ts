import * as L from "leaflet";

import { stringifyMessage } from "../../../engine/util/json";
import { getField, isRecord } from "../../../engine/util/values";
import type { Time } from "../../../extensions-sdk/api";
import { ellipseOf, positionOf, shapesOf } from "./messages";

const MOST_PROPERTIES = 12;
/** A track that grows past this keeps every second fix. */
const MOST_FIXES = 200_000;

export interface Fix {
  readonly at: L.LatLng;
  readonly time: Time;
}

/** What one topic puts on the map. */
export interface TopicLayer {
  readonly group: L.FeatureGroup;
  /** The whole track; empty for shapes. */
  readonly fixes: readonly Fix[];
  /** Shows the message at the playhead, or that there is none. Gives where it is. */
  show(message: unknown): L.LatLng | undefined;
  setColor(color: string): void;
}

export class TrackLayer implements TopicLayer {
  readonly #track = L.polyline([], { weight: 3, opacity: 0.7, interactive: false });
  readonly #ellipse = L.polygon([], { weight: 1, fillOpacity: 0.15, interactive: false });
  readonly #position = L.circleMarker([0, 0], {
    radius: 6,
    color: "#fff",
    weight: 2,
    fillOpacity: 1,
    interactive: false,
  });
  readonly group = L.featureGroup([this.#track, this.#ellipse]);
  fixes: Fix[] = [];

  extend(events: readonly { message: unknown; receiveTime: Time }[]): void {
    for (const { message, receiveTime } of events) {
      const position = positionOf(message);
      if (position) this.fixes.push({ at: L.latLng(position), time: receiveTime });
    }
    if (this.fixes.length > MOST_FIXES)
      this.fixes = this.fixes.filter((_, index) => index % 2 === 0);
  }

  drawTrack(): void {
    this.#track.setLatLngs(this.fixes.map(({ at }) => at));
  }

  show(message: unknown): L.LatLng | undefined {
    const position = positionOf(message);
    this.#ellipse.setLatLngs(ellipseOf(message));
    if (position) this.group.addLayer(this.#position.setLatLng(position));
    else this.group.removeLayer(this.#position);
    return position && L.latLng(position);
  }

  setColor(color: string): void {
    this.#track.setStyle({ color });
    this.#ellipse.setStyle({ color });
    this.#position.setStyle({ fillColor: color });
  }
}

/** Leaflet takes a string as markup, so properties go in as an element's text. */
function describe(properties: Record<string, unknown>): HTMLElement | undefined {
  const lines = Object.entries(properties)
    .filter(([name]) => name !== "style")
    .slice(0, MOST_PROPERTIES)
    .map(
      ([name, value]) => `${name}: ${typeof value === "string" ? value : stringifyMessage(value)}`,
    );
  if (lines.length === 0) return undefined;
  return Object.assign(document.createElement("div"), { textContent: lines.join("\n") });
}

/** The parts of a feature's `style` that only colour it. */
function styleOf(properties: unknown): L.PathOptions {
  const style = getField(properties, "style");
  const having = (type: string, ...names: string[]) =>
    names
      .map((name) => [name, getField(style, name)] as const)
      .filter(([, it]) => typeof it === type);
  return Object.fromEntries([
    ...having("string", "color", "fillColor", "dashArray"),
    ...having("number", "weight", "opacity", "fillOpacity"),
  ]);
}

export class ShapeLayer implements TopicLayer {
  readonly fixes = [];
  #color = "";
  readonly group: L.GeoJSON = L.geoJSON(undefined, {
    style: (feature) => ({ color: this.#color, weight: 2, ...styleOf(feature?.properties) }),
    pointToLayer: (_feature, at) => L.circleMarker(at, { radius: 5, fillOpacity: 0.6 }),
    onEachFeature(feature, layer) {
      const label = isRecord(feature.properties) && describe(feature.properties);
      if (label) layer.bindTooltip(label, { sticky: true });
    },
  });

  show(message: unknown): L.LatLng | undefined {
    this.group.clearLayers();
    if (message !== undefined) this.group.addData(shapesOf(message));
    const bounds = this.group.getBounds();
    return bounds.isValid() ? bounds.getCenter() : undefined;
  }

  setColor(color: string): void {
    this.#color = color;
    this.group.resetStyle();
  }
}
