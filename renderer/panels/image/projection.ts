import { PerspectiveCamera, type WebGLRenderer } from "three";

import { compose, poseAt, ZERO } from "../../../engine/transforms/pose";
import { place } from "../scene/drawing/objects";
import { createRenderer, destroyRenderer } from "../scene/gl";
import type { Header } from "../scene/messages/fields";
import type { Calibration } from "../scene/pictures/camera-model";
import type { World } from "../scene/world";

const [NEAR, FAR] = [0.05, 2000];
/** An optical frame looks along z with y down; three.js looks against z with y up. */
const OPTICAL = poseAt(ZERO, { x: 1, y: 0, z: 0, w: 0 });

/** All Image panels share one WebGL context, since a page gets few. */
let shared: WebGLRenderer | undefined;
const users = new Set<Projection>();

/** Draws a world as a calibrated camera sees it. */
export class Projection {
  readonly #world: World;
  readonly #camera = new PerspectiveCamera();
  readonly #onRestored: () => void;

  constructor(world: World, onRestored: () => void) {
    this.#world = world;
    this.#onRestored = onRestored;
    users.add(this);
    shared ??= createRenderer(document.createElement("canvas"), true);
    shared?.setClearColor(0, 0);
    shared?.domElement.addEventListener("webglcontextrestored", onRestored);
  }

  get hasWebGl(): boolean {
    return shared !== undefined;
  }

  /** Puts the camera where it was when the picture was taken. Tells whether the view changed. */
  aim({ frame, width, height, projection }: Calibration, picture: Header): boolean {
    const world = this.#world;
    const camera = this.#camera;
    const { fx, fy, cx, cy, tx } = projection;
    const opticalFrame = frame || picture.frame;
    world.tree.addFrame(opticalFrame);
    const present = world.chooseFrame(opticalFrame);
    const past = world.locate(opticalFrame, picture.stamp);
    const pose = compose(typeof past === "string" ? present : past, {
      ...OPTICAL,
      position: { ...ZERO, x: -tx / fx },
    });
    const before = camera.matrixWorld.clone();
    place(camera, pose);
    camera.updateMatrixWorld();
    // Pixel centres lie at whole numbers, so the image's edges lie half a pixel beyond them.
    const [left, top] = [(-(cx + 0.5) / fx) * NEAR, ((cy + 0.5) / fy) * NEAR];
    camera.projectionMatrix.makePerspective(
      left,
      left + (width / fx) * NEAR,
      top,
      top - (height / fy) * NEAR,
      NEAR,
      FAR,
    );
    return world.update(pose.position) || !before.equals(camera.matrixWorld);
  }

  /** Draws over the rectangle from the origin to `size`, which covers `shown` CSS pixels. */
  draw(
    pen: CanvasRenderingContext2D,
    size: ImageBitmap,
    shown: { width: number; height: number },
  ): void {
    if (!shared) return;
    const [width, height] = [
      Math.ceil(shown.width * devicePixelRatio),
      Math.ceil(shown.height * devicePixelRatio),
    ];
    const canvas = shared.domElement;
    // It only grows, or panels of different sizes would have it allocated anew for each picture.
    if (canvas.width < width || canvas.height < height)
      shared.setSize(Math.max(canvas.width, width), Math.max(canvas.height, height), false);
    shared.setViewport(0, canvas.height - height, width, height);
    this.#world.viewport.set(shown.width, shown.height);
    shared.render(this.#world.scene, this.#camera);
    pen.drawImage(canvas, 0, 0, width, height, 0, 0, size.width, size.height);
  }

  dispose(): void {
    users.delete(this);
    shared?.domElement.removeEventListener("webglcontextrestored", this.#onRestored);
    if (users.size > 0 || !shared) return;
    destroyRenderer(shared);
    shared = undefined;
  }
}
