import { clamp } from "../../../engine/util/numbers";
import type { PanelExtensionContext, RenderState } from "../../../extensions-sdk/api";
import { listenForGestures, type Spot } from "../scene/gestures";
import { isSoftwareGl, NO_WEBGL } from "../scene/gl";
import type { Input } from "../scene/messages/schemas";
import { Painter } from "../scene/painter";
import { isIdeal, Lens, type Pixel } from "../scene/pictures/camera-model";
import { readStyle } from "../scene/style";
import { World, type LayerPlan } from "../scene/world";
import { drawAnnotations } from "./annotations";
import { IMAGE_MODE, type ImageMode } from "./config";
import { ImageFeed, type FeedPlan } from "./feed";
import { Projection } from "./projection";

const ZOOM = { least: 0.25, most: 200 };
/** From this many screen pixels to each of the image's, those are shown as squares. */
const CRISP_SCALE = 4;
const LARGEST_OVERLAY = 2048;

export interface ViewClient {
  painted(): void;
  /** What lies under the pointer. */
  pointed(readout: string): void;
}

/** The canvas of an Image panel. It is 2D, so it needs no WebGL until 3D topics are projected. */
export class View {
  readonly element = document.createElement("canvas");
  readonly world: World;
  readonly feed: ImageFeed;
  readonly #client: ViewClient;
  /** On the CPU where GL is: scaling a picture there costs less than uploading all of it. */
  readonly #pen = this.element.getContext("2d", { willReadFrequently: isSoftwareGl() })!;
  readonly #painter = new Painter(this.element, () => this.#paint());
  readonly #lifetime = new AbortController();
  #projection: Projection | undefined;
  #mode = readStyle(IMAGE_MODE, {});
  #isRectified = false;
  #zoom = 1;
  #pan: Spot = { x: 0, y: 0 };
  #pointer: Spot | undefined;
  #isStale = true;

  constructor(context: PanelExtensionContext, client: ViewClient) {
    this.#client = client;
    this.world = new World(context, this.#painter);
    this.feed = new ImageFeed(this.world, this.#invalidate);
    const { signal } = this.#lifetime;
    const hover = (at: Spot | undefined) => {
      this.#pointer = at;
      void this.#readPointer();
    };
    const drag = ({ x, y }: Spot) =>
      this.#move(this.#zoom, { x: this.#pan.x + x, y: this.#pan.y + y });
    listenForGestures(
      this.element,
      { drag, zoom: (factor, at) => this.#zoomAt(factor, at), hover },
      signal,
    );
    this.element.addEventListener("dblclick", this.fit, { signal });
    this.element.addEventListener("contextrestored", this.#invalidate, { signal });
    Object.assign(this.element, { role: "img", ariaLabel: "Image" });
  }

  readonly fit = (): void => this.#move(1, { x: 0, y: 0 });

  configure(
    mode: ImageMode,
    inputs: readonly Input[],
    plan: FeedPlan,
    overlays: readonly LayerPlan[],
  ): void {
    this.#mode = mode;
    this.#isRectified = plan.rectify;
    this.world.configure(inputs, overlays, this.feed.configure(plan));
    if (overlays.length > 0) this.#projection ??= new Projection(this.world, this.#invalidate);
    else {
      this.#projection?.dispose();
      this.#projection = undefined;
    }
    this.#invalidate();
  }

  advance(state: RenderState): void {
    this.world.advance(state);
    this.feed.advance(state);
  }

  problems(): string[] {
    const lacksWebGl = this.#projection?.hasWebGl === false;
    return [
      this.feed.calibrationProblem ?? [],
      lacksWebGl ? `${NO_WEBGL}, so 3D topics are not shown` : [],
      this.world.problems(),
    ].flat();
  }

  /** The whole picture at its own size, turned and annotated as it is on screen. */
  async toPng(): Promise<Blob | null> {
    const bitmap = this.feed.picture?.bitmap;
    if (!bitmap) return null;
    const canvas = Object.assign(document.createElement("canvas"), this.#turnedSize(bitmap));
    this.#draw(
      canvas.getContext("2d")!,
      this.#placement(bitmap, { x: canvas.width / 2, y: canvas.height / 2 }, 1),
      1,
    );
    return await new Promise((resolve) => canvas.toBlob(resolve));
  }

  dispose(): void {
    this.#lifetime.abort();
    this.#painter.close();
    this.feed.close();
    this.world.dispose();
    this.#projection?.dispose();
  }

  readonly #invalidate = (): void => {
    this.#isStale = true;
    this.#painter.request();
  };

  #move(zoom: number, pan: Spot): void {
    this.#zoom = zoom;
    this.#pan = pan;
    this.#invalidate();
  }

  #zoomAt(wanted: number, at: Spot): void {
    const zoom = clamp(this.#zoom * wanted, ZOOM.least, ZOOM.most);
    const factor = zoom / this.#zoom;
    const [x, y] = [at.x - this.element.clientWidth / 2, at.y - this.element.clientHeight / 2];
    this.#move(zoom, { x: x + (this.#pan.x - x) * factor, y: y + (this.#pan.y - y) * factor });
  }

  #turnedSize({ width, height }: ImageBitmap) {
    return this.#mode.rotation % 180 === 0 ? { width, height } : { width: height, height: width };
  }

  #placement({ width, height }: ImageBitmap, centre: Spot, scale: number): DOMMatrix {
    const { rotation, flipHorizontal, flipVertical } = this.#mode;
    return new DOMMatrix()
      .translate(centre.x, centre.y)
      .scale(flipHorizontal ? -scale : scale, flipVertical ? -scale : scale)
      .rotate(rotation)
      .translate(-width / 2, -height / 2);
  }

  /** From the picture's pixels to CSS pixels. */
  #onScreen(bitmap: ImageBitmap): { placement: DOMMatrix; scale: number } {
    const { clientWidth, clientHeight } = this.element;
    const { width, height } = this.#turnedSize(bitmap);
    const scale = this.#zoom * Math.min(clientWidth / width, clientHeight / height);
    const centre = { x: clientWidth / 2 + this.#pan.x, y: clientHeight / 2 + this.#pan.y };
    return { placement: this.#placement(bitmap, centre, scale), scale };
  }

  #paint(): void {
    const { element } = this;
    const { picture, calibration } = this.feed;
    if (this.world.isCatchingUp) return;
    const [width, height] = [
      Math.round(element.clientWidth * devicePixelRatio),
      Math.round(element.clientHeight * devicePixelRatio),
    ];
    const isResized = element.width !== width || element.height !== height;
    const hasMoved = picture && calibration && this.#projection?.aim(calibration, picture);
    if (this.#isStale || isResized || hasMoved) {
      this.#isStale = false;
      if (isResized) Object.assign(element, { width, height });
      this.#pen.reset();
      if (picture) {
        const { placement, scale } = this.#onScreen(picture.bitmap);
        this.#draw(this.#pen, new DOMMatrix().scale(devicePixelRatio).multiply(placement), scale);
      }
      if (this.#pointer) void this.#readPointer();
    }
    this.#client.painted();
  }

  #draw(pen: CanvasRenderingContext2D, placement: DOMMatrix, scale: number): void {
    const { picture, calibration, annotations } = this.feed;
    const { bitmap } = picture!;
    pen.setTransform(placement);
    pen.imageSmoothingEnabled = scale < CRISP_SCALE;
    pen.drawImage(bitmap, 0, 0);
    const overlayScale = Math.min(scale, LARGEST_OVERLAY / Math.max(bitmap.width, bitmap.height));
    if (calibration)
      this.#projection?.draw(pen, bitmap, {
        width: bitmap.width * overlayScale,
        height: bitmap.height * overlayScale,
      });
    if (annotations.length === 0) return;

    const lens =
      this.#isRectified &&
      calibration &&
      !isIdeal(calibration) &&
      new Lens(calibration, bitmap.width, bitmap.height);
    // Annotations count from the corner of the first pixel, a lens from its centre.
    const shift = ([x, y]: Pixel, by: number): Pixel => [x + by, y + by];
    const move = (pixel: Pixel) =>
      lens ? shift(lens.toRectified(shift(pixel, -0.5)), 0.5) : pixel;
    for (const message of annotations) drawAnnotations(pen, message, move);
  }

  async #readPointer(): Promise<void> {
    const { picture, stream } = this.feed;
    const point =
      picture &&
      this.#pointer &&
      this.#onScreen(picture.bitmap).placement.inverse().transformPoint(this.#pointer);
    const [x, y] = [Math.floor(point?.x ?? -1), Math.floor(point?.y ?? -1)];
    const values = (point && (await stream?.valueAt(x, y))) ?? [];
    const value =
      values.length === 1 ? Number(values[0]!.toPrecision(6)) : `RGB ${values.join(", ")}`;
    this.#client.pointed(this.#pointer && values.length > 0 ? `x ${x}, y ${y}: ${value}` : "");
  }
}
