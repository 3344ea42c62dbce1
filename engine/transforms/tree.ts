import { firstIndexWhere } from "../util/search";
import { compose, IDENTITY, interpolate, invert, type Pose } from "./pose";

/** A frame's pose in its parent. */
export interface Link {
  readonly parent: string;
  readonly pose: Pose;
}

/** Times are in seconds. */
export interface Sample extends Link {
  readonly stamp: number;
  readonly arrival: number;
}

/** Links that a robot's description implies. Unless it `overrides`, received transforms win. */
export interface Skeleton {
  readonly links: ReadonlyMap<string, Link>;
  readonly overrides: boolean;
}

const MOST_SAMPLES = 20_000;
/** Stamps further than this from their arrival are on another clock, such as a simulator's. */
const LARGEST_SKEW = 5;

/** Where frames are over time. Between samples a pose is interpolated; beyond them it is held. */
export class TransformTree {
  readonly #frames = new Set<string>();
  readonly #fixed = new Map<string, Link>();
  readonly #moving = new Map<string, Sample[]>();
  readonly #skeletons = new Map<object, Skeleton>();
  /** The playhead. What arrives later may serve for interpolation, but is never held. */
  now = 0;

  get frames(): ReadonlySet<string> {
    return this.#frames;
  }

  /** Whether a frame that is known to move has no sample from before the playhead. */
  get hasGaps(): boolean {
    return [...this.#moving.values()].some(([first]) => !first || first.arrival > this.now);
  }

  addFrame(frame: string): void {
    if (frame) this.#frames.add(frame);
  }

  addStatic(child: string, link: Link): void {
    if (this.#admit(child, link)) this.#fixed.set(child, link);
  }

  add(child: string, sample: Sample): void {
    if (!this.#admit(child, sample)) return;
    const samples = this.#moving.get(child) ?? [];
    this.#moving.set(child, samples);
    const at = firstIndexWhere(samples.length, (index) => samples[index]!.stamp >= sample.stamp);
    samples.splice(at, samples[at]?.stamp === sample.stamp ? 1 : 0, sample);
    if (samples.length > MOST_SAMPLES) samples.splice(0, MOST_SAMPLES / 4);
  }

  setSkeleton(owner: object, skeleton: Skeleton | undefined): void {
    if (skeleton) this.#skeletons.set(owner, skeleton);
    else this.#skeletons.delete(owner);
    for (const [child, link] of skeleton?.links ?? []) this.#admit(child, link);
  }

  /** For a seek. Static transforms hold for all time, and so stay. */
  forgetMotion(): void {
    for (const samples of this.#moving.values()) samples.length = 0;
  }

  linkOf(frame: string, time = this.now): Link | undefined {
    let implied: Link | undefined;
    for (const { links, overrides } of this.#skeletons.values()) {
      if (overrides && links.has(frame)) return links.get(frame);
      implied ??= links.get(frame);
    }
    return this.#sample(frame, time) ?? this.#fixed.get(frame) ?? implied;
  }

  /** The top of a frame's tree; in a cycle, the frame itself. */
  rootOf(frame: string): string {
    const { poses, cycle } = this.#ancestry(frame, this.now);
    return cycle ? frame : [...poses.keys()].at(-1)!;
  }

  /** The pose of `frame` in `target`, or a sentence that says why there is none. */
  lookup(frame: string, target: string, time = this.now): Pose | string {
    if (frame === target) return IDENTITY;
    const from = this.#ancestry(frame, time);
    const to = this.#ancestry(target, time);
    const cycle = from.cycle ?? to.cycle;
    if (cycle) return `The transforms form a cycle: ${cycle.join(" → ")}`;
    for (const [ancestor, pose] of from.poses) {
      const targetPose = to.poses.get(ancestor);
      if (targetPose) return compose(invert(targetPose), pose);
    }
    const root = [...from.poses.keys()].at(-1)!;
    return `No transform leads from "${frame}" to "${target}": "${root}" has no parent`;
  }

  #admit(child: string, { parent }: Link): boolean {
    this.addFrame(child);
    this.addFrame(parent);
    return child !== parent && child !== "" && parent !== "";
  }

  /** The frame's pose in itself and in each of its ancestors, nearest first. */
  #ancestry(frame: string, time: number): { poses: Map<string, Pose>; cycle?: string[] } {
    const poses = new Map([[frame, IDENTITY]]);
    let pose = IDENTITY;
    for (let link = this.linkOf(frame, time); link; link = this.linkOf(link.parent, time)) {
      if (poses.has(link.parent)) {
        const names = [...poses.keys()];
        return { poses, cycle: [...names.slice(names.indexOf(link.parent)), link.parent] };
      }
      pose = compose(link.pose, pose);
      poses.set(link.parent, pose);
    }
    return { poses };
  }

  #sample(frame: string, time: number): Link | undefined {
    const samples = this.#moving.get(frame);
    if (!samples?.length) return undefined;
    const arrived = firstIndexWhere(samples.length, (index) => samples[index]!.arrival > this.now);
    const newest = samples[Math.max(0, arrived - 1)]!;
    if (time === this.now && Math.abs(newest.stamp - newest.arrival) > LARGEST_SKEW) return newest;
    const next = firstIndexWhere(samples.length, (index) => samples[index]!.stamp > time);
    const [before, after] = [samples[next - 1], samples[next]];
    if (!before) return after;
    if (!after) return newest;
    if (before.parent !== after.parent) return before;
    const share = (time - before.stamp) / (after.stamp - before.stamp);
    return { parent: before.parent, pose: interpolate(before.pose, after.pose, share) };
  }
}
