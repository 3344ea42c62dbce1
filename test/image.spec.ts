import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect, layoutOf, test } from "./helpers/app";
import { corpusPath, skipCorpus } from "./helpers/corpus";
import {
  base64,
  expectColors,
  foxglove,
  header,
  nameOf,
  readPng,
  rgba,
  ros2,
  stampAt,
} from "./helpers/pictures";
import { atRate, writeMcap } from "./helpers/recordings";

const SIDE = 128;
const ffmpeg = (input, ...args) =>
  execFileSync(
    "ffmpeg",
    [
      "-v",
      "error",
      "-f",
      "rawvideo",
      "-pix_fmt",
      "rgb24",
      "-s",
      `${SIDE}x${SIDE}`,
      "-r",
      "10",
      "-i",
      "-",
      ...args,
      "-",
    ],
    { input, stdio: "pipe" },
  );
const pixelsOf = (colorAt) =>
  Buffer.from(
    Array.from({ length: SIDE * SIDE }, (_, at) =>
      colorAt(at % SIDE, Math.floor(at / SIDE)),
    ).flat(),
  );
const QUADRANTS = pixelsOf((x, y) =>
  y < 64 ? (x < 64 ? [255, 0, 0] : [0, 255, 0]) : x < 64 ? [0, 0, 255] : [0, 0, 0],
);
const raw = (data, seconds = 0) => ({
  header: header("optical", seconds),
  width: SIDE,
  height: SIDE,
  step: SIDE * 3,
  encoding: "rgb8",
  data,
});

/** From the image's pixels to those of a canvas that it is fitted into. */
function toPixel(x, y, { width, height }) {
  const scale = Math.min(width, height) / SIDE;
  return [width / 2 + (x - SIDE / 2) * scale, height / 2 + (y - SIDE / 2) * scale];
}

function inTwoRows(configs) {
  const entries = Object.entries(configs).map(([name, config]) => [`Image!${name}`, config]);
  const [first, second] = [entries.slice(0, 4), entries.slice(4)].map(
    (row) => row.length > 0 && layoutOf(Object.fromEntries(row)).layout,
  );
  return {
    configById: Object.fromEntries(entries),
    layout: second ? { direction: "column", first, second } : first,
  };
}
const panelOf = (app, name) => app.page.locator(`[data-panel-id="Image!${name}"]`);
const sees = (app, name, spots) =>
  expectColors(panelOf(app, name).locator("canvas"), toPixel, spots);

test("eight panels show stills, undistorted and with 3D topics and annotations over them", async ({
  launch,
  folder,
}) => {
  const compressed = (format, ...args) =>
    foxglove("CompressedImage", [
      [
        0,
        {
          format,
          frame_id: "optical",
          data: base64(ffmpeg(QUADRANTS, ...args, "-f", "image2pipe")),
        },
      ],
    ]);
  const info = (rest) =>
    ros2("sensor_msgs/CameraInfo", [
      [
        0,
        {
          header: header("optical"),
          width: SIDE,
          height: SIDE,
          k: [50, 0, 63.5, 0, 50, 63.5, 0, 0, 1],
          ...rest,
        },
      ],
    ]);
  // An equidistant lens shows a ray at 45° at 50 · π/4 = 39 pixels from the centre, not at 50.
  const spot = pixelsOf((x, y) =>
    Math.hypot(x - 63.5 - 39.3, y - 63.5) < 3 ? [255, 255, 255] : [0, 0, 0],
  );
  const point = (x, y) => ({ x, y });
  const shape = (type, points, rest) => ({
    type,
    points,
    thickness: 6,
    outline_color: rgba("yellow"),
    ...rest,
  });
  const dot = (seconds, color) => ({
    timestamp: stampAt(seconds),
    circles: [{ position: point(64, 64), diameter: 20, fill_color: rgba(color) }],
  });
  const open = await writeMcap(join(folder, "stills.mcap"), {
    "/raw": ros2("sensor_msgs/Image", [[0, raw(QUADRANTS)]]),
    "/jpeg": compressed("jpeg", "-c:v", "mjpeg"),
    "/png": compressed("png", "-c:v", "png"),
    "/webp": compressed("webp", "-c:v", "libwebp"),
    "/fisheye": ros2("sensor_msgs/Image", [[0, raw(spot)]]),
    "/broken": foxglove("CompressedImage", [[0, { format: "jpeg", data: [1, 2, 3] }]]),
    "/moving": ros2(
      "sensor_msgs/Image",
      atRate(1, 4, (n) =>
        raw(
          pixelsOf(() => (n === 1 ? [0, 0, 255] : [255, 0, 0])),
          n,
        ),
      ),
    ),
    "/late": foxglove("ImageAnnotations", [
      [1.5, dot(0, "white")],
      [2.5, dot(1, "green")],
    ]),
    "/info": info(),
    "/fisheye_info": info({ distortion_model: "equidistant", d: [0, 0, 0, 0] }),
    "/ball": foxglove("SceneUpdate", [
      [
        0,
        {
          entities: [
            {
              frame_id: "optical",
              spheres: [
                {
                  pose: { position: { x: 2, y: 1, z: 4 } },
                  size: { x: 0.6, y: 0.6, z: 0.6 },
                  color: rgba("magenta"),
                },
              ],
            },
          ],
        },
      ],
    ]),
    "/notes": foxglove("ImageAnnotations", [
      [
        0,
        {
          circles: [
            {
              position: point(20, 20),
              diameter: 24,
              thickness: 4,
              fill_color: rgba("white"),
              outline_color: rgba("blue"),
            },
          ],
          points: [
            shape(1, [point(50, 10)], { outline_colors: [rgba("cyan")] }),
            shape(2, [point(70, 10), point(120, 10), point(120, 60)], {
              fill_color: rgba("magenta"),
            }),
            shape(3, [point(10, 70), point(50, 70), point(50, 110)]),
            shape(4, [point(70, 70), point(90, 70), point(110, 70), point(120, 70)]),
          ],
          texts: [
            {
              position: point(70, 120),
              text: "      ",
              font_size: 20,
              background_color: rgba("cyan"),
            },
          ],
        },
      ],
    ]),
  });
  const overlaid = (imageTopic, rest) => ({
    imageMode: { imageTopic, calibrationTopic: "/info", ...rest },
    topics: { "/ball": { visible: true } },
  });
  const app = await launch({
    open,
    layout: inTwoRows({
      raw: overlaid("/raw"),
      jpeg: overlaid("/jpeg"),
      webp: overlaid("/webp"),
      png: overlaid("/png", { rotation: 90, flipVertical: true }),
      fisheye: overlaid("/fisheye", { calibrationTopic: "/fisheye_info" }),
      notes: { imageMode: { imageTopic: "/raw", annotations: { "/notes": { visible: true } } } },
      matched: {
        imageMode: {
          imageTopic: "/moving",
          synchronize: true,
          annotations: { "/late": { visible: true } },
        },
      },
      broken: overlaid("/broken"),
    }),
  });
  // The ball is at 64 + 50 · (2, 1) / 4.
  for (const name of ["raw", "jpeg", "webp"])
    await sees(app, name, {
      a: [30, 30, "red"],
      b: [100, 30, "green"],
      c: [30, 100, "blue"],
      ball: [89, 76.5, "magenta"],
      beside: [96, 76.5, "black"],
    });
  await sees(app, "png", {
    red: [100, 100, "red"],
    green: [100, 30, "green"],
    ball: [51.5, 39, "magenta"],
  });
  await sees(app, "fisheye", { moved: [114, 64, "white"], vacated: [103, 64, "black"] });
  await sees(app, "notes", {
    fill: [20, 20, "white"],
    outline: [32, 20, "blue"],
    point: [50, 10, "cyan"],
    loop: [95, 35, "yellow"],
    inside: [110, 20, "magenta"],
    strip: [50, 90, "yellow"],
    open: [30, 90, "blue"],
    list: [80, 70, "yellow"],
    gap: [100, 70, "black"],
    text: [80, 110, "cyan"],
  });
  await expect(panelOf(app, "broken")).toContainText('not a valid "jpeg" image');
  await app.seek(3);
  await sees(app, "matched", { olderImage: [10, 10, "blue"], itsAnnotation: [64, 64, "green"] });

  const canvas = panelOf(app, "raw").locator("canvas");
  const [x, y] = toPixel(100.5, 30.5, await canvas.boundingBox());
  await canvas.hover({ position: { x, y } });
  await expect(panelOf(app, "raw")).toContainText("x 100, y 30: RGB 0, 255, 0");
  await app.page.mouse.wheel(0, -1200);
  await sees(app, "raw", { zoomed: [30, 100, "green"] });
  await panelOf(app, "png").hover();
  const saved = readPng(
    readFileSync(await app.download(() => panelOf(app, "png").getByLabel("Save as PNG").click())),
  );
  expect([saved.width, nameOf(saved.at(100, 100)), nameOf(saved.at(51, 39))]).toEqual([
    SIDE,
    "red",
    "magenta",
  ]);
});

test("video shows the exact frame after seeks and fast playback", async ({ launch, folder }) => {
  const FRAMES = 100;
  const bitsOf = (number) =>
    Object.fromEntries(
      [0, 1, 2, 3, 4, 5, 6].map((bit) => [
        bit,
        [bit * 16 + 8, 64, (number >> bit) & 1 ? "white" : "black"],
      ]),
    );
  const frames = Buffer.concat(
    Array.from({ length: FRAMES }, (_, n) =>
      pixelsOf((x) => Array(3).fill(((n >> (x >> 4)) & 1) * 255)),
    ),
  );
  const encode = (...args) => ffmpeg(frames, "-pix_fmt", "yuv420p", "-g", "40", ...args);
  function splitAt(stream, delimiter) {
    const starts = [];
    for (let at = 0; (at = stream.indexOf(Buffer.from(delimiter), at)) >= 0; at++) starts.push(at);
    return starts.map((start, index) => stream.subarray(start, starts[index + 1]));
  }
  function splitIvf(stream) {
    const packets = [];
    for (let at = 32; at < stream.length; at += 12 + packets.at(-1).length)
      packets.push(stream.subarray(at + 12, at + 12 + stream.readUInt32LE(at)));
    return packets;
  }
  const h264 = (params) =>
    splitAt(
      encode("-c:v", "libx264", "-x264-params", `aud=1:scenecut=0:${params}`, "-f", "h264"),
      [0, 0, 0, 1, 9],
    );
  const streams = {
    h264: h264("bframes=0"),
    vp9: splitIvf(
      encode("-c:v", "libvpx-vp9", "-deadline", "realtime", "-lag-in-frames", "0", "-f", "ivf"),
    ),
    av1: splitIvf(
      encode(
        "-c:v",
        "libaom-av1",
        "-usage",
        "realtime",
        "-cpu-used",
        "8",
        "-lag-in-frames",
        "0",
        "-f",
        "ivf",
      ),
    ),
    // Each fourth frame comes ahead of the three that are shown before it.
    h264_b: h264("bframes=3:b-adapt=0:b-pyramid=none"),
    h265: splitAt(
      encode(
        "-c:v",
        "libx265",
        "-preset",
        "ultrafast",
        "-x265-params",
        "aud=1:bframes=0:repeat-headers=1",
        "-f",
        "hevc",
      ),
      [0, 0, 0, 1, 0x46],
    ),
  };
  const topics = Object.entries(streams).map(([name, packets]) => [
    `/${name}`,
    foxglove(
      "CompressedVideo",
      atRate(10, FRAMES, (n) => ({
        timestamp: stampAt(n / 10),
        format: name.split("_")[0],
        data: base64(packets[n]),
      })),
    ),
  ]);
  const app = await launch({
    open: await writeMcap(join(folder, "video.mcap"), Object.fromEntries(topics)),
    layout: inTwoRows(
      Object.fromEntries(
        Object.keys(streams).map((name) => [name, { imageMode: { imageTopic: `/${name}` } }]),
      ),
    ),
  });
  const hasH265 = await app.page.evaluate(
    async () => (await VideoDecoder.isConfigSupported({ codec: "hev1.1.6.L93.B0" })).supported,
  );
  if (!hasH265) await expect(panelOf(app, "h265")).toContainText("This machine has no decoder");
  async function allShow(number) {
    for (const name of Object.keys(streams))
      if (hasH265 || name !== "h265") await sees(app, name, bitsOf(number));
  }
  await allShow(0);
  for (const number of [76, 28]) {
    await app.seek(number / 10 + 0.05);
    await allShow(number);
  }
  await app.menu(/speed/i, "5×");
  await app.page.getByRole("button", { name: "Play", exact: true }).click();
  await allShow(FRAMES - 1);
});

test("a real compressedDepth image holds the depths of its raw original", async ({ launch }) => {
  test.skip(skipCorpus, "needs the corpus");
  const topics = {
    raw: "/spot/depth/frontleft/image",
    packed: "/spot/depth/frontleft/image/compressedDepth",
  };
  const app = await launch({
    open: ["raw", "compressedDepth"].map((name) => corpusPath("ros1", `spot-images-${name}.bag`)),
    layout: inTwoRows(
      Object.fromEntries(
        Object.entries(topics).map(([name, imageTopic]) => [name, { imageMode: { imageTopic } }]),
      ),
    ),
  });
  await app.seek(99_999);
  const saved = [];
  for (const name of Object.keys(topics)) {
    await panelOf(app, name).hover();
    saved.push(
      readFileSync(await app.download(() => panelOf(app, name).getByLabel("Save as PNG").click())),
    );
  }
  expect(saved[0].length).toBeGreaterThan(10_000);
  expect(saved[0].equals(saved[1])).toBe(true);
});
