import { Color, Plane, SRGBColorSpace, Vector3, type WebGLRenderer } from "three";

import {
  apply,
  IDENTITY,
  invert,
  poseAt,
  type Pose,
  type Vector,
} from "../../../engine/transforms/pose";
import type { PanelExtensionContext } from "../../../extensions-sdk/api";
import { parseColor } from "../scene/colors";
import { listenForGestures, type Spot } from "../scene/gestures";
import { createRenderer, destroyRenderer, isSoftwareGl } from "../scene/gl";
import { frameName } from "../scene/messages/fields";
import { Painter } from "../scene/painter";
import { readStyle } from "../scene/style";
import { World } from "../scene/world";
import { CAMERA, GENERAL, SCENE, type Config } from "./config";
import { Orbit } from "./orbit";
import { ReadBack } from "./read-back";

const BACKGROUNDS = { dark: "#12151a", light: "#f4f6f9" };
/** Without a GPU, drawing at the screen's rate would starve playback. */
const SOFTWARE_INTERVAL_MS = 70;
const SAVE_DELAY_MS = 300;
const KEY_STEP = 24;
const KEY_MOVES = new Map([
  ["w", { x: 0, y: KEY_STEP }],
  ["s", { x: 0, y: -KEY_STEP }],
  ["a", { x: KEY_STEP, y: 0 }],
  ["d", { x: -KEY_STEP, y: 0 }],
]);

export interface ViewClient {
  painted(): void;
  clicked(at: Spot): void;
  cameraMoved(cameraState: Record<string, unknown>): void;
}

/** The canvas of a 3D panel: a world, seen through a camera that the user moves. */
export class View {
  readonly element = document.createElement("canvas");
  readonly world: World;
  readonly #client: ViewClient;
  readonly #renderer: WebGLRenderer | undefined;
  readonly #readBack: ReadBack | undefined;
  readonly #painter = new Painter(this.element, () => this.#paint());
  readonly #orbit: Orbit;
  readonly #lifetime = new AbortController();
  #general = readStyle(GENERAL, {});
  #savedCamera: unknown;
  #display = IDENTITY;
  #anchor: { key: string; pose: Pose } | undefined;
  /** The camera, size and background of the last picture. */
  #drawn = "";
  #background = "";
  #saving: ReturnType<typeof setTimeout> | undefined;

  constructor(context: PanelExtensionContext, client: ViewClient) {
    this.#client = client;
    this.world = new World(context, this.#painter);
    this.#orbit = new Orbit(this.world.viewport);
    const canvas = isSoftwareGl() ? document.createElement("canvas") : this.element;
    this.#renderer = createRenderer(canvas, false);
    if (this.#renderer && isSoftwareGl()) {
      this.#readBack = new ReadBack(canvas.getContext("webgl2")!, this.element);
      this.#painter.interval = SOFTWARE_INTERVAL_MS;
    }
    this.#listen();
  }

  get hasWebGl(): boolean {
    return this.#renderer !== undefined;
  }

  get drawCalls(): number {
    return this.#renderer?.info.render.calls ?? 0;
  }

  configure(config: Config, colorScheme: "dark" | "light"): void {
    this.#general = readStyle(GENERAL, config);
    if (config.cameraState !== this.#savedCamera)
      this.#orbit.state = readStyle(CAMERA, config.cameraState);
    this.#savedCamera = config.cameraState;
    const [red, green, blue] =
      readStyle(SCENE, config.scene).backgroundColor ?? parseColor(BACKGROUNDS[colorScheme]);
    this.#background = [red, green, blue].join();
    // The renderer's own clear colour would not outlast a crash of the GPU process.
    this.world.scene.background = new Color().setRGB(red, green, blue, SRGBColorSpace);
    this.#painter.requestNow();
  }

  pick(at: Spot) {
    return this.world.pick(this.#orbit.probe(at));
  }

  /** Where a spot on screen meets the display frame's ground. */
  groundAt(at: Spot): Vector | undefined {
    const origin = new Vector3().copy(this.#display.position);
    const up = new Vector3().copy(apply(this.#display, new Vector3(0, 0, 1))).sub(origin);
    return (
      this.#orbit
        .probe(at)
        .caster.ray.intersectPlane(
          new Plane().setFromNormalAndCoplanarPoint(up, origin),
          new Vector3(),
        ) ?? undefined
    );
  }

  inDisplayFrame(point: Vector): Vector {
    return apply(invert(this.#display), point);
  }

  dispose(): void {
    clearTimeout(this.#saving);
    this.#lifetime.abort();
    this.#painter.close();
    this.world.dispose();
    if (this.#renderer) destroyRenderer(this.#renderer);
  }

  #listen(): void {
    const { element } = this;
    const { signal } = this.#lifetime;
    const move = (act: () => void) => {
      act();
      this.#painter.requestNow();
      clearTimeout(this.#saving);
      this.#saving = setTimeout(() => this.#client.cameraMoved(this.#orbit.saved), SAVE_DELAY_MS);
    };
    listenForGestures(
      element,
      {
        drag: (by, { buttons, shiftKey }) => {
          const isMain = buttons === 1 && !shiftKey;
          move(() =>
            isMain === this.#orbit.state.perspective ? this.#orbit.turn(by) : this.#orbit.pan(by),
          );
        },
        zoom: (factor) => move(() => this.#orbit.zoom(factor)),
        click: (at) => this.#client.clicked(at),
      },
      signal,
    );
    element.tabIndex = 0;
    element.ariaLabel = "3D view";
    const onKey = ({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent) => {
      const by = ctrlKey || metaKey ? undefined : KEY_MOVES.get(key.toLowerCase());
      if (by) move(() => (shiftKey ? this.#orbit.turn(by) : this.#orbit.pan(by)));
    };
    const onRestored = () => {
      this.#drawn = "";
      this.#painter.request();
    };
    element.addEventListener("keydown", onKey, { signal });
    this.#renderer?.domElement.addEventListener("webglcontextrestored", onRestored, { signal });
  }

  #paint(): void {
    const { world, element } = this;
    const renderer = this.#renderer;
    if (!renderer || world.isCatchingUp) return;
    if (this.#readBack?.isBusy) {
      this.#painter.requestNow();
      return;
    }
    const { clientWidth: width, clientHeight: height } = element;
    world.viewport.set(width, height);
    this.#display = world.chooseFrame(frameName(this.#general.followTf));
    const rig = this.#rig();
    this.#orbit.aim(rig);
    const { camera, state } = this.#orbit;
    const hasChanged = world.update(apply(rig, state.targetOffset));
    const look = [
      camera.matrixWorld.elements,
      camera.projectionMatrix.elements,
      width,
      height,
      devicePixelRatio,
      this.#background,
    ].join();
    if (hasChanged || look !== this.#drawn) {
      const isResized =
        renderer.domElement.width !== Math.floor(width * devicePixelRatio) ||
        renderer.domElement.height !== Math.floor(height * devicePixelRatio);
      if (isResized) renderer.setDrawingBufferSize(width, height, devicePixelRatio);
      renderer.render(world.scene, camera);
      void this.#readBack?.show();
      this.#drawn = look;
    }
    this.#client.painted();
  }

  #rig(): Pose {
    const { followMode } = this.#general;
    const { displayFrame, tree } = this.world;
    // A camera that follows nothing stays where the display frame was when that was chosen.
    const key = [followMode, displayFrame, tree.rootOf(displayFrame)].join();
    if (this.#anchor?.key !== key) this.#anchor = { key, pose: this.#display };
    if (followMode === "follow-none") return this.#anchor.pose;
    return followMode === "follow-pose" ? this.#display : poseAt(this.#display.position);
  }
}
