import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";

import { encode as encodePng } from "fast-png";

import { encodeDraco } from "../bench/workloads/draco";
import { expect, layoutOf, test } from "./helpers/app";
import { corpusPath, skipCorpus } from "./helpers/corpus";
import { extensionFiles, install, probeExtension, probeFrameOf } from "./helpers/extensions";
import {
  base64,
  expectColors,
  foxglove,
  header,
  readPng,
  rgba,
  ros2,
  stampAt,
} from "./helpers/pictures";
import { connect, useRobots } from "./helpers/live";
import { atRate, writeMcap } from "./helpers/recordings";

const startRobot = useRobots(test);

/** Looks straight down on twelve metres of height, with x to the right, against black. */
const TOP_DOWN = {
  cameraState: { perspective: false, distance: 6, fovy: 90, thetaOffset: 0 },
  followTf: "map",
  layers: {},
  scene: { backgroundColor: "#000000", transforms: { visible: false }, enableStats: true },
};
const toPixel = (x, y, { width, height }) => [
  width / 2 + (x * height) / 12,
  height / 2 - (y * height) / 12,
];
const xyz = (x, y, z = 0) => ({ x, y, z });
const at = (x, y, z = 0) => ({ position: xyz(x, y, z), orientation: { x: 0, y: 0, z: 0, w: 1 } });
const QUARTER_TURN = { x: 0, y: 0, z: Math.SQRT1_2, w: Math.SQRT1_2 };
const HALF = xyz(0.5, 0.5, 0.5);
const ONE = xyz(1, 1, 1);
const once = (message) => [[0, message]];
const cube = (x, y, color) => ({ pose: at(x, y), size: HALF, color: rgba(color) });
const scene = (entity) =>
  foxglove("SceneUpdate", once({ entities: [{ frame_id: "map", ...entity }] }));
const TRIANGLE = [xyz(-0.4, -0.4), xyz(0.4, -0.4), xyz(0, 0.4)];
const STL = `solid t\nfacet normal 0 0 0\nouter loop\n${TRIANGLE.map(({ x, y }) => `vertex ${x} ${y} 0\n`).join("")}endloop\nendfacet\nendsolid t\n`;

async function show({ launch, folder }, topics, settings = {}, config = {}, options = {}) {
  const visible = Object.keys(topics).map((topic) => [
    topic,
    { visible: true, ...settings[topic] },
  ]);
  const app = await launch({
    open: await writeMcap(join(folder, "scene.mcap"), topics),
    layout: layoutOf({ "3D!1": { ...TOP_DOWN, topics: Object.fromEntries(visible), ...config } }),
    ...options,
  });
  return viewOf(app);
}

function viewOf(app) {
  const canvas = app.page.getByLabel("3D view");
  async function click(x, y) {
    const [left, top] = toPixel(x, y, await canvas.boundingBox());
    await canvas.click({ position: { x: left, y: top } });
  }
  return { app, canvas, click, sees: (spots) => expectColors(canvas, toPixel, spots) };
}

/** Sets the page's `gl` to the context that draws the view, and leaves the camera where it was. */
async function findContext(canvas) {
  await canvas.evaluate(() => {
    const { clear } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.clear = function (mask) {
      clear.call((globalThis.drawnBy = this), mask);
    };
  });
  for (const key of ["w", "s"]) {
    await canvas.press(key);
    await canvas.page().waitForFunction("globalThis.drawnBy");
    await canvas.page().evaluate("globalThis.gl = drawnBy; drawnBy = undefined");
  }
}

test("draws scene entities, markers, grids and poses where they belong", async ({
  launch,
  folder,
}) => {
  const line = (type, x, rest) => ({
    type,
    pose: at(x, 3),
    thickness: 0.15,
    color: rgba("cyan"),
    points: TRIANGLE,
    ...rest,
  });
  const marker = (type, x, rest) => ({
    header: header("map"),
    id: type,
    type,
    pose: at(x, 1),
    scale: HALF,
    color: rgba("yellow"),
    ...rest,
  });
  const thin = xyz(0.15, 0.3, 0.2);
  const pair = [xyz(0, -0.4), xyz(0, 0.4)];
  const channels = ["red", "green", "blue", "alpha"].map((name, offset) => ({
    name,
    offset,
    type: 1,
  }));
  const covariance = Object.assign(Array(36).fill(0), { 0: 0.01, 7: 0.49 });
  const { app, sees, click, canvas } = await show(
    { launch, folder },
    {
      "/scene": scene({
        id: "shapes",
        cubes: [cube(-5, 4.5, "red")],
        spheres: [{ ...cube(-4, 4.5, "green"), size: ONE }],
        // A cone on its side, with its tip towards +x.
        cylinders: [
          {
            size: ONE,
            color: rgba("blue"),
            bottom_scale: 1,
            top_scale: 0,
            pose: {
              position: xyz(-2.5, 4.5),
              orientation: { x: 0, y: Math.SQRT1_2, z: 0, w: Math.SQRT1_2 },
            },
          },
        ],
        arrows: [
          {
            pose: { ...at(-1, 4), orientation: QUARTER_TURN },
            shaft_length: 0.6,
            shaft_diameter: 0.15,
            head_length: 0.5,
            head_diameter: 0.7,
            color: rgba("red"),
          },
        ],
        triangles: [
          { pose: at(0.5, 4.5), points: TRIANGLE, indices: [2, 1, 0], color: rgba("magenta") },
        ],
        texts: [{ pose: at(2, 4.5), text: "█", font_size: 1, color: rgba("green") }],
        models: [
          {
            pose: at(3.5, 4.5),
            scale: ONE,
            media_type: "model/stl",
            data: base64(Buffer.from(STL)),
            override_color: true,
            color: rgba("blue"),
          },
        ],
        lines: [
          line(0, -5),
          line(1, -3.5),
          line(2, -2, { indices: [1, 2], colors: Array(3).fill(rgba("red")) }),
          line(0, -0.5, { thickness: 30, scale_invariant: true }),
        ],
      }),
      "/crowd": scene({
        cubes: Array.from({ length: 10_000 }, (_, n) => ({
          ...cube(4 + (n % 100) / 100, 2.5 + n / 10_000, "white"),
          size: xyz(0.05, 0.05, 0.05),
        })),
      }),
      "/markers": ros2(
        "visualization_msgs/MarkerArray",
        once({
          markers: [
            marker(0, -6, { scale: thin, points: pair }),
            ...[1, 2, 3].map((type) => marker(type, type - 6)),
            marker(4, -2, { scale: thin, points: pair }),
            marker(5, -1, { scale: thin, points: pair }),
            ...[6, 7, 8].map((type) =>
              marker(type, type - 6, { points: pair, colors: [rgba("red"), rgba("green")] }),
            ),
            marker(9, 3, { text: "I", scale: ONE }),
            marker(10, 4, {
              scale: ONE,
              mesh_resource: `data:model/stl;base64,${base64(Buffer.from(STL))}`,
            }),
            marker(11, 5, { scale: ONE, points: TRIANGLE }),
          ],
        }),
      ),
      "/grid": foxglove(
        "Grid",
        once({
          frame_id: "map",
          pose: at(-6, -2),
          column_count: 1,
          cell_size: { x: 1, y: 0.5 },
          row_stride: 6,
          cell_stride: 4,
          fields: channels,
          data: [255, 0, 0, 255, 9, 9, 0, 0, 255, 255, 9, 9],
        }),
      ),
      "/map": ros2(
        "nav_msgs/OccupancyGrid",
        once({
          header: header("/map"),
          info: { width: 3, height: 1, resolution: 0.5, origin: at(-4, -2) },
          data: [0, 100, -1],
        }),
      ),
      "/voxels": foxglove(
        "VoxelGrid",
        once({
          frame_id: "map",
          pose: at(-1, -2),
          row_count: 1,
          column_count: 2,
          cell_size: HALF,
          slice_stride: 8,
          row_stride: 8,
          cell_stride: 4,
          fields: channels,
          data: [255, 0, 0, 255, 255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 0],
        }),
      ),
      "/pose": foxglove(
        "PoseInFrame",
        once({ frame_id: "map", pose: { ...at(1, -2), orientation: QUARTER_TURN } }),
      ),
      "/poses": foxglove("PosesInFrame", once({ frame_id: "map", poses: [at(2, -2), at(2, -1)] })),
      "/odom": ros2(
        "nav_msgs/Odometry",
        once({ header: header("map"), pose: { pose: at(4, -1.5), covariance } }),
      ),
      "/path": ros2(
        "nav_msgs/Path",
        once({ header: header("map"), poses: [{ pose: at(-6, -4) }, { pose: at(-4, -4) }] }),
      ),
      "/footprint": ros2(
        "geometry_msgs/PolygonStamped",
        once({
          header: header("map"),
          polygon: { points: [xyz(-3, -4), xyz(-2, -3), xyz(-1, -4)] },
        }),
      ),
      "/tf": foxglove(
        "FrameTransform",
        once({
          parent_frame_id: "map",
          child_frame_id: "optical",
          translation: xyz(2, -4, 2),
          rotation: { x: 1, y: 0, z: 0, w: 0 },
        }),
      ),
      "/camera/info": foxglove(
        "CameraCalibration",
        once({ frame_id: "optical", width: 2, height: 2, K: [1, 0, 0.5, 0, 1, 0.5, 0, 0, 1] }),
      ),
      "/camera/image": foxglove(
        "RawImage",
        once({
          frame_id: "optical",
          width: 2,
          height: 2,
          encoding: "rgb8",
          step: 6,
          data: [255, 0, 0, 255, 0, 0, 0, 0, 255, 0, 0, 255],
        }),
      ),
    },
    {
      "/map": { maxColor: "#ff0000", unknownColor: "#00ff00" },
      "/pose": { color: "#ff0000" },
      "/poses": { type: "arrow", gradient: ["#ff0000", "#00ff00"] },
      "/odom": { color: "#ff0000", covarianceColor: "#0000ff" },
      "/path": { gradient: ["#00ffff", "#00ffff"] },
      "/footprint": { color: "#ffff00", lineWidth: 0.1 },
      "/camera/info": { color: "#00ff00", width: 0.1 },
    },
  );
  await sees({
    cubeCorner: [-4.8, 4.7, "red"],
    besideCube: [-5.35, 4.5, "black"],
    sphere: [-4, 4.7, "green"],
    sphereCorner: [-3.57, 4.93, "black"],
    coneBase: [-2.9, 4.7, "blue"],
    besideConeTip: [-2.1, 4.7, "black"],
    shaft: [-1, 4.3, "red"],
    besideShaft: [-0.85, 4.3, "black"],
    head: [-0.85, 4.68, "red"],
    triangle: [0.5, 4.4, "magenta"],
    text: [2, 4.5, "green"],
    model: [3.5, 4.4, "blue"],
    strip: [-5, 2.6, "cyan"],
    stripIsOpen: [-5.2, 3, "black"],
    loopIsClosed: [-3.7, 3, "cyan"],
    indexed: [-1.8, 3, "red"],
    notIndexed: [-2, 2.6, "black"],
    pixelWidth: [-0.5, 2.42, "cyan"],
    beyondPixelWidth: [-0.5, 2.25, "black"],
    crowd: [4.5, 3, "white"],
    ...Object.fromEntries(
      [-6, -5, -4, -3, -2, -1, 3, 4, 5].map((x) => [`marker at ${x}`, [x, 1, "yellow"]]),
    ),
    ...Object.fromEntries(
      [0, 1, 2].flatMap((x) => [
        [`first of list ${x}`, [x, 0.6, "red"]],
        [`second of list ${x}`, [x, 1.4, "green"]],
      ]),
    ),
    firstRow: [-5.5, -1.75, "red"],
    secondRow: [-5.5, -1.25, "blue"],
    free: [-3.75, -1.75, "white"],
    occupied: [-3.25, -1.75, "red"],
    unknown: [-2.75, -1.75, "green"],
    upperVoxel: [-0.75, -1.75, "green"],
    underClearVoxel: [-0.25, -1.75, "red"],
    pose: [1, -1.5, "red"],
    firstPose: [2.5, -2, "red"],
    lastPose: [2.5, -1, "green"],
    odometry: [4.5, -1.5, "red"],
    covariance: [4, -1, "blue"],
    beyondCovariance: [4, -0.7, "black"],
    path: [-5, -4, "cyan"],
    polygonIsClosed: [-2, -4, "yellow"],
    frustum: [3, -4, "green"],
    imageTop: [2, -3.3, "red"],
    imageBottom: [2, -4.7, "blue"],
  });
  expect(parseInt(await app.page.getByText("draw calls").textContent())).toBeLessThan(40);

  await click(-5, 4.5);
  await expect(app.page.getByLabel("Selection")).toContainText("shapes");
  await app.page.getByLabel("Measure distance").click();
  await click(-3, -5);
  await click(0, -1);
  expect(parseFloat(await app.page.getByText(/^[\d.]+ m$/).textContent())).toBeCloseTo(5, 1);

  await findContext(canvas);
  await canvas.evaluate(async () => {
    const [element, control] = [gl.canvas, gl.getExtension("WEBGL_lose_context")];
    await new Promise(
      (lost) => (element.addEventListener("webglcontextlost", lost), control.loseContext()),
    );
    await new Promise((later) => setTimeout(later));
    await new Promise(
      (back) => (element.addEventListener("webglcontextrestored", back), control.restoreContext()),
    );
  });
  await sees({ cube: [-5, 4.5, "red"], text: [2, 4.5, "green"], image: [2, -3.3, "red"] });
});

test("draws clouds of any layout, and keeps a bad one's fault to itself", async ({
  launch,
  folder,
}) => {
  const SETTERS = {
    2: "setUint8",
    3: "setInt16",
    4: "setUint16",
    6: "setUint32",
    7: "setFloat32",
    8: "setFloat64",
  };
  function cloud(layout, point_step, points, { is_bigendian = false, seconds = 0, ...rest } = {}) {
    const fields = Object.entries(layout).map(([name, [offset, datatype]]) => ({
      name,
      offset,
      datatype,
      count: 1,
    }));
    const view = new DataView(new ArrayBuffer(points.length * point_step));
    points.forEach((values, row) =>
      fields.forEach(({ offset, datatype }, column) =>
        view[SETTERS[datatype]](row * point_step + offset, values[column], !is_bigendian),
      ),
    );
    const data = new Uint8Array(view.buffer);
    return {
      header: header("map", seconds),
      width: points.length,
      height: 1,
      fields,
      point_step,
      row_step: data.length,
      is_bigendian,
      data,
      ...rest,
    };
  }
  const XYZ = { x: [0, 7], y: [4, 7], z: [8, 7] };
  const topic = (...args) => ros2("sensor_msgs/PointCloud2", once(cloud(...args)));
  const compressed = (format, data) =>
    foxglove(
      "CompressedPointCloud",
      once({ frame_id: "map", pose: at(1, 0), format, data: base64(data) }),
    );
  const draco = encodeDraco(Float32Array.of(-5, -2, 0, -4, -2, 0), { heat: Float32Array.of(1, 2) });
  const topics = {
    "/lidar": topic({ ...XYZ, intensity: [16, 7], t: [20, 6], ring: [26, 4], range: [32, 6] }, 48, [
      [-5, 4, 0, 9, 9, 700, 9],
      [-4, 4, 0, 1, 1, 60_000, 1],
      [NaN, 0, 0, 0, 0, 700, 0],
    ]),
    "/odd": topic(
      { heat: [0, 3], x: [3, 7], y: [7, 7] },
      11,
      [
        [-300, -2, 4],
        [5, -1, 4],
      ],
      { row_step: 0 },
    ),
    "/big": topic(
      { x: [0, 8], y: [8, 8], heat: [16, 4] },
      18,
      [
        [1, 4, 1],
        [2, 4, 256],
      ],
      { is_bigendian: true },
    ),
    "/rgb": topic({ ...XYZ, rgb: [12, 6] }, 16, [
      [-5, 2, 0, 0xff0000],
      [-4, 2, 0, 0x00ffff],
    ]),
    "/fields": topic({ ...XYZ, red: [12, 2], green: [13, 2], blue: [14, 2], alpha: [15, 2] }, 16, [
      [-2, 2, 0, 255, 255, 0, 255],
      [-1, 2, 0, 255, 0, 0, 0],
    ]),
    "/stixel": ros2(
      "sensor_msgs/PointCloud2",
      once(cloud(XYZ, 12, [[0, 0, 2]], { header: header("tilted") })),
    ),
    "/tf": foxglove(
      "FrameTransform",
      once({
        parent_frame_id: "map",
        child_frame_id: "tilted",
        translation: xyz(3, 2),
        rotation: { x: 0, y: Math.SQRT1_2, z: 0, w: Math.SQRT1_2 },
      }),
    ),
    "/scan": ros2(
      "sensor_msgs/LaserScan",
      once({
        header: header("map"),
        angle_min: 0,
        angle_increment: Math.PI / 2,
        range_max: 2,
        ranges: [1, 3, 1.5],
      }),
    ),
    "/draco": compressed("draco", draco),
    "/trail": ros2(
      "sensor_msgs/PointCloud2",
      atRate(1, 8, (n) =>
        n === 7 ? { header: header("map", n) } : cloud(XYZ, 12, [[n - 4, -4, 0]], { seconds: n }),
      ),
    ),
    "/corrupt": compressed("draco", draco.subarray(0, 30)),
    "/other": compressed("cloudini", draco),
  };
  const heat = { colorMode: "gradient", colorField: "heat", gradient: ["#ff0000", "#00ff00"] };
  const flat = { colorMode: "flat", flatColor: "#ff00ff" };
  const own = {
    "/lidar": { colorField: "ring", colorMap: "rainbow" },
    "/odd": { ...heat, pointShape: "square" },
    "/big": heat,
    "/draco": heat,
    "/scan": flat,
    "/stixel": { ...flat, stixelsEnabled: true },
    "/trail": { ...flat, decayTime: 2.5 },
  };
  const settings = Object.fromEntries(
    Object.keys(topics).map((name) => [name, { pointSize: 24, ...own[name] }]),
  );
  const { app, sees, click, canvas } = await show({ launch, folder }, topics, settings);
  await sees({
    lowRing: [-5, 4, "magenta"],
    highRing: [-4, 4, "red"],
    roundCorner: [-3.83, 4.17, "black"],
    negative: [-2, 4, "red"],
    squareCorner: [-0.83, 4.17, "green"],
    bigEndianLow: [1, 4, "red"],
    bigEndianHigh: [2, 4, "green"],
    packedRed: [-5, 2, "red"],
    packedCyan: [-4, 2, "cyan"],
    separate: [-2, 2, "yellow"],
    clear: [-1, 2, "black"],
    stixelTop: [5, 2, "magenta"],
    ahead: [1, 0, "magenta"],
    outOfRange: [0, 3, "black"],
    behind: [-1.5, 0, "magenta"],
    dracoLow: [-4, -2, "red"],
    dracoHigh: [-3, -2, "green"],
  });
  const png = readPng(await canvas.screenshot());
  const [x, y] = toPixel(4, 2, png);
  expect([-1, 0, 1].map((off) => png.at(x, y + off))).toContainEqual([255, 0, 255]);
  await expect(app.page.getByTitle("row_step")).toHaveAttribute(
    "title",
    /^\/corrupt: The Draco data is corrupt.*\n\/odd: row_step.*\n\/other: The format "cloudini" is not/,
  );

  await click(-4, 4);
  await expect(app.page.getByLabel("Selection")).toContainText("ring60000");
  await app.page.getByLabel("Selection").getByLabel("Close").click();
  await app.seek(5);
  await sees({
    decayed: [-2, -4, "black"],
    oldest: [-1, -4, "magenta"],
    newest: [1, -4, "magenta"],
    future: [2, -4, "black"],
  });
  await app.seek(7);
  await sees({ decayed: [0, -4, "black"], beforeEmptyCloud: [2, -4, "magenta"] });
});

test("has transforms and entities right after any seek, far from the origin", async ({
  launch,
  folder,
}) => {
  const FAR = 837_018.084;
  const link = (parent, child, seconds, translation) => ({
    header: header(parent, seconds),
    child_frame_id: child,
    transform: { translation, rotation: { w: 1 } },
  });
  const entity = (id, seconds, frame_id, x, y, color, rest) => ({
    id,
    frame_id,
    timestamp: stampAt(seconds),
    cubes: [cube(x, y, color)],
    ...rest,
  });
  const moves = atRate(10, 400, (n) => ({
    transforms: [
      link("map", "base", n / 10, xyz(n / 100, 0)),
      ...(n === 5 ? [link("map", "rare", 0.5, xyz(-3, -3))] : []),
    ],
  }));
  const { app, sees } = await show(
    { launch, folder },
    {
      "/tf": ros2("tf2_msgs/TFMessage", moves),
      "/slow_tf": ros2(
        "tf2_msgs/TFMessage",
        [0, 40].map((time) => [
          time,
          { transforms: [link("map", "slow", time, xyz(time / 5 - 4, 4))] },
        ]),
      ),
      "/tf_static": ros2("tf2_msgs/TFMessage", [
        [
          0,
          {
            transforms: [
              link("utm", "map", 35, xyz(FAR, 0)),
              link("a", "b", 0, ONE),
              link("b", "a", 0, ONE),
            ],
          },
        ],
        [1, { transforms: [link("/base", "/mast", 35, xyz(0, 2))] }],
      ]),
      "/scene": foxglove("SceneUpdate", [
        [
          0,
          {
            entities: [
              entity("far", 0, "utm", FAR - 5, 0, "white"),
              entity("locked", 0, "mast", 0, 0, "red", { frame_locked: true }),
              entity("slow", 0, "slow", 0, 0, "cyan", { frame_locked: true }),
              entity("replaced", 0, "map", -3, 2, "red"),
              entity("deleted", 0, "map", -2, 2, "red"),
            ],
          },
        ],
        [
          10,
          {
            entities: [
              entity("left", 10, "base", 0, 0, "green"),
              entity("rare", 10, "rare", 0, 0, "yellow"),
              entity("brief", 10, "map", -1, -2, "blue", { lifetime: { sec: 15, nsec: 0 } }),
            ],
          },
        ],
        [
          22,
          {
            entities: [entity("replaced", 22, "map", -3, 1, "green")],
            deletions: [{ type: 0, id: "deleted", timestamp: stampAt(22) }],
          },
        ],
        [38, { deletions: [{ type: 1, timestamp: stampAt(38) }] }],
      ]),
      "/cyclic": scene({ frame_id: "a", cubes: [cube(0, 0, "red")] }),
      "/lost": scene({ frame_id: "island", cubes: [cube(0, 0, "red")] }),
    },
  );
  await sees({
    staticFromLater: [0, 2, "red"],
    insideEdge: [-4.78, 0, "white"],
    outsideEdge: [-4.72, 0, "black"],
  });
  await expect(app.page.getByTitle("cycle")).toHaveAttribute(
    "title",
    /cycle: a → b → a\n\/lost: No transform leads from "island"/,
  );
  await app.seek(30);
  await sees({
    locked: [3, 2, "red"],
    leftBehind: [1, 0, "green"],
    interpolated: [2, 4, "cyan"],
    rare: [-3, -3, "yellow"],
    expired: [-1, -2, "black"],
    old: [-3, 2, "black"],
    replacement: [-3, 1, "green"],
    deleted: [-2, 2, "black"],
  });
  await app.seek(20);
  await sees({
    locked: [2, 2, "red"],
    interpolated: [0, 4, "cyan"],
    alive: [-1, -2, "blue"],
    old: [-3, 2, "red"],
    replacement: [-3, 1, "black"],
    notYetDeleted: [-2, 2, "red"],
  });

  const settings = await app.sidebar("Panel");
  await app.page.getByTitle("cycle").click();
  await settings.getByLabel("Display frame").selectOption({ label: "base" });
  await sees({ followed: [0, 2, "red"], leftBehind: [-1, 0, "green"] });
  await app.seek(39);
  await sees({ allDeleted: [0, 2, "black"] });
});

test("poses a URDF by joint states, with meshes and textures from a package folder", async ({
  launch,
  folder,
}) => {
  const meshes = join(folder, "packages", "my-robot", "meshes");
  mkdirSync(meshes, { recursive: true });
  const corners = Float32Array.of(-0.4, 0, 0.4, 0.4, 0, 0.4, 0, 0, -0.4);
  const files = {
    "part.stl": STL,
    "skin.png": encodePng({ width: 1, height: 1, channels: 3, data: Uint8Array.of(255, 0, 255) }),
    "part.obj": `mtllib part.mtl\nusemtl skin\n${TRIANGLE.map(({ x, y }) => `v ${x} ${y} 0\n`).join("")}vt 0 0\nf 1/1 2/1 3/1\n`,
    "part.mtl": "newmtl skin\nKd 1 1 1\nmap_Kd skin.png\n",
    "part.bin": new Uint8Array(corners.buffer),
    "part.gltf": JSON.stringify({
      asset: { version: "2.0" },
      scenes: [{ nodes: [0] }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
      materials: [{ pbrMetallicRoughness: { baseColorFactor: [0, 1, 1, 1] } }],
      accessors: [
        {
          bufferView: 0,
          componentType: 5126,
          count: 3,
          type: "VEC3",
          min: [-1, -1, -1],
          max: [1, 1, 1],
        },
      ],
      bufferViews: [{ buffer: 0, byteLength: 36 }],
      buffers: [{ uri: "part.bin", byteLength: 36 }],
    }),
    "part.dae": `<COLLADA><asset><up_axis>Z_UP</up_axis></asset>
      <library_images><image id="i"><init_from>skin.png</init_from></image></library_images>
      <library_effects><effect id="e"><profile_COMMON><technique><lambert><diffuse><texture texture="i" texcoord="UV"/></diffuse></lambert></technique></profile_COMMON></effect></library_effects>
      <library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>
      <library_geometries><geometry id="g"><mesh>
        <source id="p"><float_array>${TRIANGLE.map(({ x, y }) => `${x} ${y} 0`).join(" ")}</float_array></source>
        <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
        <triangles count="1" material="m"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
      </mesh></geometry></library_geometries>
      <library_visual_scenes><visual_scene id="s"><node><instance_geometry url="#g"><bind_material><technique_common><instance_material symbol="m" target="#m"/></technique_common></bind_material></instance_geometry></node></visual_scene></library_visual_scenes>
      <scene><instance_visual_scene url="#s"/></scene></COLLADA>`,
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(meshes, name), content);
  const visual = (place, shape) =>
    `<visual><origin xyz="${place} 0"/><geometry><${shape}/></geometry><material name="green"/></visual>`;
  const parts = ["stl", "obj", "gltf", "dae", "missing.stl"].map((type, n) =>
    visual(`${n - 4} -3`, `mesh filename="package://my-robot/meshes/part.${type}"`),
  );
  const data = `<robot name="r"><material name="green"><color rgba="0 1 0 1"/></material>
    <link name="map">${parts.join("")}</link>
    <link name="arm">${visual("2 0", 'box size="1 0.4 0.4"')}</link>
    <link name="slide">${visual("0 0", 'sphere radius="0.3"')}</link>
    <joint name="turn" type="revolute"><parent link="map"/><child link="arm"/><origin xyz="1 0 0"/><axis xyz="0 0 1"/></joint>
    <joint name="push" type="prismatic"><parent link="arm"/><child link="slide"/><axis xyz="0 1 0"/><mimic joint="turn" multiplier="2"/></joint>
  </robot>`;
  const { app, sees } = await show(
    { launch, folder },
    {
      "/robot_description": ros2("std_msgs/String", once({ data })),
      "/joint_states": ros2("sensor_msgs/JointState", [
        [2, { name: ["turn"], position: [Math.PI / 2] }],
      ]),
    },
  );
  await sees({ arm: [3, 0, "green"], slide: [1, 0, "green"] });
  await app.page.getByTitle('no package folder holds "my-robot"').click();
  await app.answerOpenDialog(join(folder, "packages"));
  await app.menu(
    (await app.sidebar("Panel"))
      .getByLabel("Layers", { exact: true })
      .getByLabel("More actions")
      .first(),
    "Add package folder",
  );
  await app.seek(2);
  await sees({
    arm: [1, 2, "green"],
    mimic: [1 - Math.PI, 0, "green"],
    stl: [-4, -3.1, "green"],
    obj: [-3, -3.1, "magenta"],
    gltf: [-2, -3.1, "cyan"],
    dae: [-1, -3.1, "magenta"],
  });
  await expect(app.page.getByTitle("Cannot load")).toHaveAttribute(
    "title",
    /^[^\n]*part.missing.stl: there is no such file$/,
  );
});

test("draws only on change, frees its context, and says when WebGL is missing", async ({
  launch,
  folder,
}) => {
  const topics = {
    "/scene": scene({ cubes: [cube(0, 0, "red")] }),
    "/tick": foxglove(
      "Log",
      atRate(10, 11, () => ({})),
    ),
  };
  const { app, sees, canvas } = await show({ launch, folder }, topics);
  await sees({ cube: [0, 0, "red"] });
  await findContext(canvas);
  await canvas.evaluate(() => {
    globalThis.draws = 0;
    gl.clear = () => globalThis.draws++;
  });
  await app.page.getByRole("button", { name: "Play", exact: true }).click();
  await expect(app.time).toHaveValue("0:01.000");
  expect(await app.page.evaluate("draws")).toBe(0);
  await canvas.press("w");
  await expect.poll(() => app.page.evaluate("draws")).toBe(1);

  await app.page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (type, options) {
      return type === "webgl2" ? null : getContext.call(this, type, options);
    };
  });
  writeFileSync(join(folder, "other.json"), JSON.stringify(layoutOf({ "3D!2": {} })));
  await app.drop(join(folder, "other.json"));
  await expect(app.page.getByText("WebGL 2 is not available")).toBeVisible();
  await expect.poll(() => app.page.evaluate("gl.isContextLost()")).toBe(true);
});

test("draws a converter's output, with its past, when the topic is dropped on it", async ({
  launch,
  folder,
  home,
}) => {
  const activate = (context) =>
    context.registerMessageConverter({
      fromSchemaName: "test.Message",
      toSchemaName: "foxglove.SceneUpdate",
      converter: ({ x }) => ({
        entities: [
          {
            id: `${x}`,
            frame_id: "map",
            cubes: [
              {
                pose: { position: { x } },
                size: { x: 0.5, y: 0.5, z: 0.5 },
                color: { r: 1, a: 1 },
              },
            ],
          },
        ],
      }),
    });
  await install(home, extensionFiles("boxes", activate));
  const { app, sees, canvas } = await show(
    { launch, folder },
    { "/objects": { messages: atRate(1, 5, (x) => ({ x })) } },
    { "/objects": { visible: false } },
  );
  await app.seek(3);
  const row = (await app.sidebar("Topics")).getByText("/objects");
  // The converter may still be starting, and until then the topic is not one that can be drawn.
  await expect(async () => {
    await row.dragTo(canvas);
    await expect(app.page.getByText("1 draw calls")).toBeVisible({ timeout: 1500 });
  }).toPass();
  await sees({ first: [0, 0, "red"], latest: [3, 0, "red"], future: [4, 0, "black"] });
});

test("shows a live robot from its parameter, and publishes a clicked pose", async ({ launch }) => {
  const robot = await startRobot();
  const value = `<robot name="r"><link name="map"><visual><geometry><box size="1 1 1"/></geometry></visual></link></robot>`;
  robot.server.on("getParameters", ({ id }, client) =>
    robot.server.publishParameterValues([{ name: "/robot_description", value }], id, client),
  );
  const layers = {
    robot: { layerId: "foxglove.Urdf", sourceType: "param", fallbackColor: "#00ff00" },
  };
  const app = await launch({
    layout: layoutOf({ "3D!1": { ...TOP_DOWN, layers, publish: { type: "pose" } } }),
  });
  await connect(app, robot.url);
  const { sees, click } = viewOf(app);
  await app.page.getByLabel("Publish by clicking").click();
  await sees({ robot: [0, 0, "green"] });
  await click(2, 1);
  await click(2, 4);
  const near = (value) => expect.closeTo(value, 1);
  const pose = {
    position: xyz(near(2), near(1), near(0)),
    orientation: { z: near(Math.SQRT1_2), w: near(Math.SQRT1_2) },
  };
  await expect
    .poll(() => robot.heard.at(-1))
    .toMatchObject(["publish", "/move_base_simple/goal", { header: { frame_id: "map" }, pose }]);
});

test("draws a URDF whose meshes come over the socket, and says why one does not", async ({
  launch,
}) => {
  const robot = await startRobot();
  const visual = (name, x) =>
    `<visual><origin xyz="${x} 0 0"/><geometry><mesh filename="package://my-robot/${name}.stl"/></geometry></visual>`;
  const files = {
    "package://my-robot/r.urdf": `<robot name="r"><link name="map">${visual("part", 2)}${visual("lost", -2)}</link></robot>`,
    "package://my-robot/part.stl": STL,
  };
  robot.server.on("fetchAsset", ({ uri, requestId }, client) => {
    const result = files[uri]
      ? { status: 0, data: Buffer.from(files[uri]) }
      : { status: 1, error: "Not on the robot" };
    robot.server.sendFetchAssetResponse({ op: 4, requestId, ...result }, client);
  });
  const url = "package://my-robot/r.urdf";
  const layers = {
    robot: { layerId: "foxglove.Urdf", sourceType: "url", url, fallbackColor: "#00ff00" },
  };
  const app = await launch({
    open: robot.url,
    layout: layoutOf({ "3D!1": { ...TOP_DOWN, layers } }),
  });
  await expect(app.page.getByTitle("Not on the robot")).toBeVisible();
  await viewOf(app).sees({ mesh: [2, 0, "green"] });
});

test("an extension gets assets only with permission, and only from package folders", async ({
  launch,
  folder,
  home,
}) => {
  mkdirSync(join(folder, "robot"));
  writeFileSync(join(folder, "robot", "part.txt"), "part");
  for (const name of ["allowed", "denied"]) await install(home, probeExtension(name));
  const app = await launch({
    layout: layoutOf({ "allowed.Probe!1": {}, "denied.Probe!1": {} }),
    env: { ROS_PACKAGE_PATH: join(folder, "robot") },
  });
  async function fetchAsset(name, uri, answer) {
    const frame = await probeFrameOf(app, `${name}.Probe!1`);
    const result = frame.evaluate(
      (uri) =>
        probe.context.sightline
          .fetchAsset(uri)
          .then(({ data }) => new TextDecoder().decode(data), String),
      uri,
    );
    if (answer) await app.notice(`test.${name}`).getByRole("button", { name: answer }).click();
    return await result;
  }
  expect(await fetchAsset("allowed", "package://robot/part.txt", "Allow")).toBe("part");
  expect(await fetchAsset("allowed", `file://${folder}/layout.json`)).toContain(
    "outside the chosen",
  );
  expect(await fetchAsset("denied", "package://robot/part.txt", "Deny")).toContain(
    "not allowed to read files",
  );

  let requests = 0;
  const server = createServer((_request, response) => response.end(String(++requests)));
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const answer = await fetchAsset(
    "allowed",
    `http://127.0.0.1:${server.address().port}/`,
    "Deny",
  ).finally(() => server.close());
  expect([answer, requests]).toEqual([expect.stringContaining("not allowed to connect"), 0]);
});

test("opens the 3D and Image panels of real layouts", async ({ launch, folder }) => {
  test.skip(skipCorpus, "needs the corpus");
  const app = await launch({
    open: await writeMcap(join(folder, "empty.mcap"), { "/scene": scene({}) }),
  });
  for (const name of readdirSync(corpusPath("layouts"))) {
    const { configById } = JSON.parse(readFileSync(corpusPath("layouts", name), "utf8"));
    const own = Object.entries(configById)
      .filter(([id]) => /^(3D|Image)/.test(id))
      .slice(0, 4);
    writeFileSync(join(folder, name), JSON.stringify(layoutOf(Object.fromEntries(own))));
    await app.drop(join(folder, name));
    for (const [id, config] of own) {
      const panel = app.page.locator(`[data-panel-id="${id}"]`);
      if (id.startsWith("3D"))
        await expect(panel.getByLabel("Top-down view")).toHaveAttribute(
          "aria-pressed",
          String(!config.cameraState.perspective),
        );
      else
        await expect(panel).toContainText(
          config.cameraTopic ?? config.imageMode.imageTopic ?? "No image topics",
        );
    }
  }
});
