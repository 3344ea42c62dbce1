import "leaflet/dist/leaflet.css";

import * as L from "leaflet";

import { messageOf } from "../../../engine/problem";
import { fromTime, toSeconds } from "../../../engine/time";
import type { PanelExtensionContext, RenderState } from "../../../extensions-sdk/api";
import type { TopicChoice } from "../../ui/topic-choice";
import { canvasRenderer } from "./canvas-renderer";
import type { MapConfig } from "./config";
import { placeGrid, type Scale } from "./grid";
import { ShapeLayer, TrackLayer, type Fix, type TopicLayer } from "./layers";
import { FIX_SCHEMAS } from "./messages";
import { fixAt, fixNear, type Tracks } from "./nearest-fix";
import { DEEPEST_ZOOM } from "./tiles";

const REDRAW_MS = 200;
const CLOSEST_FIT = 20;

export interface ViewEvents {
  /** With neither where the view is to fit the data again. */
  onMoved(view: Pick<MapConfig, "center" | "zoomLevel">): void;
  onHover(fix: Fix | undefined): void;
  onScale(scale: Scale): void;
}

/** The Leaflet map, and the layer of each topic on it. */
export class MapView {
  readonly map: L.Map;
  readonly #context: PanelExtensionContext;
  readonly #events: ViewEvents;
  readonly #layers = new Map<string, { layer: TopicLayer; stop?: () => void }>();
  readonly #preview = L.circleMarker([0, 0], {
    radius: 5,
    color: "#fff",
    fillColor: "#222",
    fillOpacity: 1,
    weight: 2,
    interactive: false,
  });
  #redraw: ReturnType<typeof setTimeout> | undefined;
  #hovered: Fix | undefined;
  #hasFitted = false;
  /** Until the user moves the map, it keeps all the data in view. */
  #fits: boolean;
  #isMovingItself = false;
  readonly #positions = new Map<string, L.LatLng>();
  #followTopic = "";
  #restoring = 0;

  constructor(
    element: HTMLElement,
    context: PanelExtensionContext,
    { center, zoomLevel }: MapConfig,
    events: ViewEvents,
  ) {
    this.#context = context;
    this.#events = events;
    this.#fits = !center;
    this.map = L.map(element, {
      center: center ? [center.lat, center.lon] : [0, 0],
      zoom: zoomLevel ?? 2,
      maxZoom: DEEPEST_ZOOM,
      zoomSnap: 0,
      preferCanvas: true,
      renderer: canvasRenderer(),
      zoomControl: false,
      zoomAnimation: false,
      fadeAnimation: false,
      inertia: false,
      trackResize: false,
    });
    this.map.attributionControl.setPrefix(false);
    // A crash of the GPU process leaves each canvas blank.
    const onRestored = () => {
      cancelAnimationFrame(this.#restoring);
      this.#restoring = requestAnimationFrame(() =>
        this.map.fire("viewprereset").fire("viewreset"),
      );
    };
    element.addEventListener("contextrestored", onRestored, { capture: true });
    this.map.on({
      move: () => this.#placeGrid(),
      moveend: () => this.#moved(),
      mousemove: ({ latlng }) => this.#hover(fixNear(this.#tracks(), this.map, latlng)),
      mouseout: () => this.#hover(undefined),
      click: ({ latlng }) => {
        const fix = fixNear(this.#tracks(), this.map, latlng);
        if (fix) context.seekPlayback?.(fix.time);
      },
    });
  }

  setTopics(topics: readonly (TopicChoice & { color: string })[]): void {
    for (const [name, { layer, stop }] of this.#layers) {
      if (topics.some(({ topic }) => topic === name)) continue;
      stop?.();
      layer.group.remove();
      this.#layers.delete(name);
    }
    for (const choice of topics) {
      if (!this.#layers.has(choice.topic)) this.#layers.set(choice.topic, this.#open(choice));
      this.#layers.get(choice.topic)!.layer.setColor(choice.color);
    }
    this.#context.subscribe(
      topics.map(({ topic, convertTo }) => ({ topic, convertTo, keepLast: 1 })),
    );
  }

  render({ currentFrame = [], didSeek, previewTime }: RenderState): void {
    if (didSeek) for (const { layer } of this.#layers.values()) layer.show(undefined);
    for (const { topic, message } of currentFrame) {
      try {
        const at = this.#layers.get(topic)?.layer.show(message);
        if (!at) continue;
        this.#positions.set(topic, at);
        if (!this.#hasFitted) this.#fitIfWanted();
        if (topic === this.#followTopic) this.#panToFollowed();
      } catch (error) {
        this.#context.sightline.reportProblem(`${topic} has invalid GeoJSON: ${messageOf(error)}`);
      }
    }
    const previewed =
      this.#hovered ?? (previewTime === undefined ? undefined : fixAt(this.#tracks(), previewTime));
    if (previewed) this.#preview.setLatLng(previewed.at).addTo(this.map);
    else this.#preview.remove();
  }

  follow(topic: string): void {
    this.#followTopic = topic;
    this.#panToFollowed();
  }

  resize(): void {
    this.#move(() => this.map.invalidateSize({ animate: false }));
    this.#fitIfWanted();
    this.#placeGrid();
  }

  fit(): void {
    this.#fits = true;
    this.#hasFitted = false;
    this.#events.onMoved({ center: undefined, zoomLevel: undefined });
    this.#fitIfWanted();
  }

  destroy(): void {
    clearTimeout(this.#redraw);
    cancelAnimationFrame(this.#restoring);
    this.setTopics([]);
    this.map.remove();
  }

  #open({ topic, convertTo, schema }: TopicChoice) {
    const layer = FIX_SCHEMAS.includes(schema) ? new TrackLayer() : new ShapeLayer();
    layer.group.addTo(this.map);
    if (layer instanceof ShapeLayer) return { layer };
    const stop = this.#context.subscribeMessageRange({
      topic,
      convertTo,
      follow: true,
      onNewRangeIterator: async (batches) => {
        layer.fixes = [];
        for await (const batch of batches) {
          layer.extend(batch);
          this.#redraw ??= setTimeout(() => this.#drawTracks(), REDRAW_MS);
        }
      },
    });
    return { layer, stop };
  }

  #drawTracks(): void {
    this.#redraw = undefined;
    for (const { layer } of this.#layers.values())
      if (layer instanceof TrackLayer) layer.drawTrack();
    this.#fitIfWanted();
  }

  #fitIfWanted(): void {
    const bounds = L.latLngBounds([]);
    for (const { layer } of this.#layers.values()) bounds.extend(layer.group.getBounds());
    if (!bounds.isValid() || this.map.getSize().x === 0) return;
    // A view that was saved for another place would show nothing.
    const isLost = !this.#hasFitted && !this.map.getBounds().pad(20).intersects(bounds);
    this.#fits ||= isLost;
    if (this.#fits && !(this.#followTopic && this.#hasFitted))
      this.#move(() =>
        this.map.fitBounds(bounds, { padding: [20, 20], maxZoom: CLOSEST_FIT, animate: false }),
      );
    this.#hasFitted = true;
  }

  #panToFollowed(): void {
    const at = this.#positions.get(this.#followTopic);
    if (at) this.#move(() => this.map.panTo(at, { animate: false }));
  }

  #move(act: () => void): void {
    this.#isMovingItself = true;
    act();
    this.#isMovingItself = false;
  }

  #moved(): void {
    if (this.#isMovingItself) return;
    this.#fits = false;
    const { lat, lng: lon } = this.map.getCenter();
    this.#events.onMoved({ center: { lat, lon }, zoomLevel: this.map.getZoom() });
  }

  #placeGrid(): void {
    this.#events.onScale(placeGrid(this.map));
  }

  #hover(fix: Fix | undefined): void {
    if (fix === this.#hovered) return;
    this.#hovered = fix;
    this.#events.onHover(fix);
    this.#context.setPreviewTime(fix && toSeconds(fromTime(fix.time)));
  }

  #tracks(): Tracks {
    return Array.from(this.#layers.values(), ({ layer }) => layer.fixes);
  }
}
