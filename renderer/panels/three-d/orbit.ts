import { OrthographicCamera, PerspectiveCamera, Raycaster, Vector2, type Camera } from "three";

import {
  apply,
  compose,
  fromRollPitchYaw,
  poseAt,
  vector,
  type Pose,
} from "../../../engine/transforms/pose";
import { place } from "../scene/drawing/objects";
import type { Spot } from "../scene/gestures";
import type { Probe } from "../scene/layer";
import { readStyle, type Values } from "../scene/style";
import { CAMERA, DEGREE } from "./config";

const DEGREES_PER_PIXEL = 0.35;
const CLICK_PIXELS = 5;

/** A camera that circles a target, or looks straight down on it without perspective. */
export class Orbit {
  readonly #size: Vector2;
  readonly #perspective = new PerspectiveCamera();
  readonly #topDown = new OrthographicCamera();
  state = readStyle(CAMERA, {});

  constructor(size: Vector2) {
    this.#size = size;
  }

  get camera(): Camera {
    return this.state.perspective ? this.#perspective : this.#topDown;
  }

  get saved(): Record<string, unknown> {
    const { x, y, z } = this.state.targetOffset;
    return { ...this.state, targetOffset: [x, y, z] };
  }

  /** `rig` is the pose that the target is given in. */
  aim(rig: Pose): void {
    const { perspective, distance, phi, thetaOffset, targetOffset, fovy, far } = this.state;
    const turn = fromRollPitchYaw(vector(perspective ? phi * DEGREE : 0, 0, -thetaOffset * DEGREE));
    const aspect = this.#size.x / this.#size.y;
    // Zooming never takes the target out of the clipping range.
    const range = {
      near: Math.min(this.state.near, distance / 10),
      far: Math.max(far, distance * 4),
    };
    const half = this.#heightAt(distance) / 2;
    Object.assign(this.#perspective, { ...range, fov: fovy, aspect }).updateProjectionMatrix();
    Object.assign(this.#topDown, {
      near: 0,
      far: range.far,
      left: -half * aspect,
      right: half * aspect,
      top: half,
      bottom: -half,
    }).updateProjectionMatrix();
    const back = poseAt(vector(0, 0, perspective ? distance : range.far / 2));
    place(this.camera, compose(rig, compose(poseAt(targetOffset, turn), back)));
    this.camera.updateMatrixWorld();
  }

  turn({ x, y }: Spot): void {
    const { phi, thetaOffset, perspective } = this.state;
    this.#change({
      thetaOffset: (thetaOffset + x * DEGREES_PER_PIXEL) % 360,
      phi: perspective ? phi - y * DEGREES_PER_PIXEL : phi,
    });
  }

  /** Along the ground. */
  pan({ x, y }: Spot): void {
    const { targetOffset, thetaOffset, distance } = this.state;
    const metres = this.#heightAt(distance) / this.#size.y;
    const heading = fromRollPitchYaw(vector(0, 0, -thetaOffset * DEGREE));
    this.#change({
      targetOffset: apply(poseAt(targetOffset, heading), vector(-x * metres, y * metres, 0)),
    });
  }

  zoom(factor: number): void {
    this.#change({ distance: this.state.distance / factor });
  }

  probe({ x, y }: Spot): Probe {
    const caster = new Raycaster();
    caster.setFromCamera(
      new Vector2((2 * x) / this.#size.x - 1, 1 - (2 * y) / this.#size.y),
      this.camera,
    );
    const { perspective, distance } = this.state;
    return {
      caster,
      slackAt: (depth) =>
        (CLICK_PIXELS * this.#heightAt(perspective ? depth : distance)) / this.#size.y,
    };
  }

  /** How many metres the view is high at a depth. */
  #heightAt(depth: number): number {
    return 2 * depth * Math.tan((this.state.fovy * DEGREE) / 2);
  }

  #change(change: Partial<Values<typeof CAMERA>>): void {
    this.state = { ...this.state, ...change };
    // Reading it back keeps each value within its limits.
    this.state = readStyle(CAMERA, this.saved);
  }
}
