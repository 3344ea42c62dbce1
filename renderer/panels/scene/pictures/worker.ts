import { messageOf } from "../../../../engine/problem";
import { connect, moving, type Port } from "../../../../engine/rpc/rpc";
import type { Header } from "../messages/fields";
import { isIdeal } from "./camera-model";
import { decodeDepthPng } from "./depth-png";
import type { PictureClient, PictureOptions, PictureWorker, Still } from "./protocol";
import { decodeRaw, paintMeasurements, type Raster } from "./raw";
import { Rectifier } from "./rectify";
import { VideoPlayer } from "./video";

type Drawable = ImageBitmap | VideoFrame;

const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true })!;
let options: PictureOptions;
let run = 0;
let newest: { content: Still | VideoFrame; header: Header } | undefined;
let shown: Raster | Drawable | undefined;
let rectifier: { size: string; value: Rectifier } | undefined;
let presenting: Promise<void> | undefined;
let isStale = false;

const video = new VideoPlayer(
  (content, header) => void replace({ content, header }),
  (problem) => tell.fail(problem, run),
);

const { tell } = connect<PictureClient>(self as unknown as Port, {
  configure(next) {
    options = next;
    rectifier = undefined;
    return refresh();
  },
  reset(next) {
    run = next;
    video.stop();
    void replace(undefined);
  },
  showStill: (content, header) => replace({ content, header }),
  feedVideo: (chunks, isSeek) => video.feed(chunks, isSeek),
  valueAt(x, y) {
    const raw = rectifier ? rectifier.value.lens.toRaw([x, y]) : [x, y];
    if (!shown || !raw) return [];
    const { width, height, values, pixels } = (shown = rasterOf(shown));
    const [column, row] = [Math.round(raw[0]), Math.round(raw[1])];
    if (column < 0 || row < 0 || column >= width || row >= height) return [];
    const index = row * width + column;
    return values ? [values[index]!] : [...pixels.subarray(index * 4, index * 4 + 3)];
  },
} satisfies PictureWorker);

function replace(next: typeof newest): Promise<void> {
  if (newest?.content instanceof VideoFrame) newest.content.close();
  newest = next;
  return refresh();
}

/** Presents the newest content, skipping what is replaced in the meantime. */
function refresh(): Promise<void> {
  isStale = true;
  return (presenting ??= (async () => {
    await Promise.resolve();
    while (isStale) {
      isStale = false;
      const ownRun = run;
      if (newest)
        await present(newest, ownRun).catch((error: unknown) =>
          tell.fail(messageOf(error), ownRun),
        );
    }
    presenting = undefined;
  })());
}

async function present(
  { content, header }: NonNullable<typeof newest>,
  ownRun: number,
): Promise<void> {
  const decoded = content instanceof VideoFrame ? content.clone() : await decodeStill(content);
  if (shown && "close" in shown) shown.close();
  shown = decoded;
  const { calibration } = options;
  let source: ImageBitmapSource;
  if (calibration && !isIdeal(calibration)) {
    const raster = (shown = rasterOf(decoded));
    const size = `${raster.width} ${raster.height}`;
    if (rectifier?.size !== size)
      rectifier = { size, value: new Rectifier(calibration, raster.width, raster.height) };
    source = new ImageData(rectifier.value.apply(raster), raster.width);
  } else source = "pixels" in decoded ? new ImageData(decoded.pixels, decoded.width) : decoded;
  const bitmap = await createImageBitmap(source);
  tell.show(moving({ ...header, bitmap, isMeasured: "values" in decoded }, bitmap), ownRun);
}

async function decodeStill(still: Still): Promise<Raster | ImageBitmap> {
  if ("encoding" in still) return decodeRaw(still, options.depth);
  const depths = decodeDepthPng(still.format, still.data);
  if (depths) {
    const kind = still.format.startsWith("mono16") ? "light" : "depth";
    return { ...depths, pixels: paintMeasurements(depths.values, kind, options.depth) };
  }
  const blob = new Blob([still.data as Uint8Array<ArrayBuffer>]);
  return await createImageBitmap(blob, { colorSpaceConversion: "none" }).catch(() => {
    throw new Error(`The data is not a valid "${still.format}" image`);
  });
}

/** Closes a drawable that it reads. */
function rasterOf(picture: Raster | Drawable): Raster {
  if ("pixels" in picture) return picture;
  const [width, height] =
    "width" in picture
      ? [picture.width, picture.height]
      : [picture.displayWidth, picture.displayHeight];
  Object.assign(pen.canvas, { width, height });
  pen.drawImage(picture, 0, 0);
  picture.close();
  return { width, height, pixels: pen.getImageData(0, 0, width, height).data };
}
