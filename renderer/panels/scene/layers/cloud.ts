import { Group, Vector3 } from "three";

import { messageOf } from "../../../../engine/problem";
import { apply, compose, invert, samePose, type Pose } from "../../../../engine/transforms/pose";
import type { MessageEvent } from "../../../../extensions-sdk/api";
import type { ValueRange } from "../colors";
import { DracoQueue } from "../draco/queue";
import { coloringFields, coloringOf, recordAt, valueRange } from "../drawing/coloring";
import { place, type Part } from "../drawing/objects";
import { PointPainter } from "../drawing/points";
import { around, readSpan } from "../history";
import type { Hit, Layer, LayerHost, Probe } from "../layer";
import { readCloud, readScan } from "../messages/clouds";
import { eventHeader, get, poseOf, seconds, type Header } from "../messages/fields";
import { fieldNamed, readerOf, type Packed } from "../messages/packed";
import type { Input } from "../messages/schemas";
import { amount, choice, readStyle, styleFields, toggle } from "../style";

const STYLE = {
  pointSize: amount("Point size", 2, { min: 0.1, max: 64, step: 0.5 }),
  pointShape: choice("Point shape", { circle: "Circle", square: "Square" }),
  decayTime: amount("Decay time (s)", 0, { min: 0, step: 0.5 }),
  stixelsEnabled: toggle("Stixels", false),
};
const MOST_QUEUED_DECODES = 8;
const MOST_BYTES = 256 << 20;

/** The points of one message. */
interface Sweep extends Header {
  readonly arrival: number;
  readonly offset: Pose;
  readonly points: Packed;
  drawn?: { readonly part: Part; readonly range: ValueRange };
  pose?: Pose;
}

/** Point clouds, compressed or not, and laser scans. */
export class CloudLayer implements Layer {
  readonly root = new Group();
  readonly #host: LayerHost;
  readonly #input: Input;
  readonly #painter = new PointPainter();
  readonly #draco: DracoQueue | undefined;
  #style = readStyle(STYLE, {});
  #sweeps: Sweep[] = [];
  /** Ends what was begun before a seek. */
  #run = new AbortController();
  #lacksPast = true;
  #hasChanged = false;

  constructor(host: LayerHost, input: Input) {
    this.#host = host;
    this.#input = input;
    if (input.kind === "compressedCloud") this.#draco = new DracoQueue();
  }

  needs() {
    return [{ ...this.#input, keepLast: this.#style.decayTime > 0 ? undefined : 1 }];
  }

  receive(event: MessageEvent): void {
    void this.#take(event, this.#run.signal);
  }

  reset(): void {
    this.#run.abort();
    this.#run = new AbortController();
    this.#draco?.trim(0);
    this.#dropOldest(this.#sweeps.length);
    this.#lacksPast = true;
  }

  restyle(): void {
    const { decayTime } = this.#style;
    this.#style = readStyle(STYLE, this.#host.settings);
    this.#lacksPast ||= this.#style.decayTime > decayTime;
    for (const sweep of this.#sweeps) this.#erase(sweep);
  }

  update(): boolean {
    const since = this.#host.tree.now - this.#style.decayTime;
    if (this.#lacksPast && this.#style.decayTime > 0 && this.#sweeps.length > 0)
      void this.#readPast(since);
    this.#expire();
    let [low, high] = [Infinity, -Infinity];
    for (const sweep of this.#sweeps) {
      const { part, range } = (sweep.drawn ??= this.#draw(sweep));
      [low, high] = [Math.min(low, range.low), Math.max(high, range.high)];
      const frame = this.#host.poseOf(sweep.frame, sweep.stamp);
      const pose = frame && compose(frame, sweep.offset);
      this.#hasChanged ||= !samePose(pose, sweep.pose);
      sweep.pose = pose;
      part.object.visible = pose !== undefined;
      if (pose) place(part.object, pose);
    }
    this.#painter.setRange({ low, high });
    const hasChanged = this.#hasChanged;
    this.#hasChanged = false;
    return hasChanged;
  }

  settingsNode() {
    const { settings } = this.#host;
    return {
      fields: {
        ...styleFields(STYLE, settings),
        ...coloringFields(settings, this.#sweeps.at(-1)?.points.fields),
      },
    };
  }

  pick(probe: Probe): Hit | undefined {
    return this.#sweeps
      .flatMap((sweep) => pickPoint(sweep, probe) ?? [])
      .sort((a, b) => a.distance - b.distance)[0];
  }

  dispose(): void {
    this.reset();
    this.#draco?.close();
    this.#painter.dispose();
  }

  async #take(event: MessageEvent, signal: AbortSignal): Promise<void> {
    const { message } = event;
    const arrival = seconds(event.receiveTime);
    const header = eventHeader(event);
    const isKnown = () =>
      this.#sweeps.some(
        (each) =>
          each.arrival === arrival && each.stamp === header.stamp && each.frame === header.frame,
      );
    try {
      const points = this.#draco
        ? await this.#draco.decode(message, this.#style.decayTime > 0 ? MOST_QUEUED_DECODES : 1)
        : this.#read(message);
      if (!points || signal.aborted || isKnown()) return;
      const at = this.#sweeps.findLastIndex((each) => each.arrival <= arrival) + 1;
      this.#sweeps.splice(at, 0, {
        ...header,
        arrival,
        points,
        offset: poseOf(get(message, "pose")),
      });
      this.#expire();
      this.#host.report("cloud", undefined);
      this.#host.redraw();
    } catch (error) {
      if (!signal.aborted) this.#host.report("cloud", messageOf(error));
    }
  }

  #read(message: unknown): Packed {
    if (this.#input.kind === "scan") return readScan(message);
    return readCloud(message, (warning) => this.#host.report("layout", warning));
  }

  async #readPast(since: number): Promise<void> {
    this.#lacksPast = false;
    const { signal } = this.#run;
    const span = around(since, this.#sweeps[0]!.arrival);
    for await (const event of readSpan(this.#host.api, this.#input, span, signal))
      await this.#take(event, signal);
  }

  /** The newest sweep stays, whatever its age. */
  #expire(): void {
    const { decayTime } = this.#style;
    const since = decayTime > 0 ? this.#host.tree.now - decayTime : Infinity;
    let bytes = 0;
    const last = this.#sweeps.findLastIndex(
      ({ arrival, points }) => (bytes += points.data.length) > MOST_BYTES || arrival < since,
    );
    this.#dropOldest(Math.min(last + 1, this.#sweeps.length - 1));
  }

  #dropOldest(count: number): void {
    for (const sweep of this.#sweeps.splice(0, count)) this.#erase(sweep);
  }

  #draw({ points }: Sweep): NonNullable<Sweep["drawn"]> {
    this.#hasChanged = true;
    if (points.count === 0)
      return {
        part: { object: new Group(), dispose() {} },
        range: { low: Infinity, high: -Infinity },
      };
    const coloring = coloringOf(this.#host.settings, points);
    const part = this.#painter.part(points, coloring, this.#style);
    this.root.add(part.object);
    return { part, range: valueRange(points, coloring) };
  }

  #erase(sweep: Sweep): void {
    sweep.drawn?.part.object.removeFromParent();
    sweep.drawn?.part.dispose();
    sweep.drawn = undefined;
    this.#hasChanged = true;
  }
}

/** Of the points that lie close to the ray, the one nearest to the camera. */
function pickPoint({ points, pose, frame }: Sweep, { caster, slackAt }: Probe): Hit | undefined {
  if (!pose) return undefined;
  const inward = invert(pose);
  const ray = caster.ray.clone();
  ray.direction.copy(apply(inward, ray.at(1, new Vector3())));
  ray.direction.sub(ray.origin.copy(apply(inward, ray.origin)));
  const [x, y, z] = ["x", "y", "z"].map((name) => readerOf(points, fieldNamed(points, name)));
  const point = new Vector3();
  let hit: Hit | undefined;
  for (let index = 0; index < points.count; index++) {
    const distance = point.set(x!(index), y!(index), z!(index)).distanceTo(ray.origin);
    if (distance < (hit?.distance ?? Infinity) && ray.distanceToPoint(point) < slackAt(distance)) {
      hit = {
        distance,
        point: apply(pose, point),
        details: () => ({ frame, index, ...recordAt(points, index) }),
      };
    }
  }
  return hit;
}
