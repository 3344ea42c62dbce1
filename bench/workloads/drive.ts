import { encode } from "jpeg-js";

import { quaternionOf, vector } from "../../engine/sample/geometry";
import { pointCloud } from "../../engine/sample/lidar";
import { transformAt } from "../../engine/sample/navigation";
import { seededNoise, type Noise } from "../../engine/sample/noise";
import { rosType } from "../../engine/sample/ros-type";
import { headerAt, stampAt, stream, type Stream } from "../../engine/sample/streams";
import { encodeDraco } from "./draco";
import { imuStream } from "./imu";

const LIDAR = { rings: 64, columns: 1024, height: 1.8 };
const CAMERA = { width: 1280, height: 720, rate: 15, quality: 75, grain: 3 };
/** Encoding is slow, so pictures repeat; too far apart for a chunk's compression to notice. */
const DISTINCT_PICTURES = 15;
const DISTINCT_CLOUDS = 63;
const COMPRESSED_CLOUD = `builtin_interfaces/Time timestamp
string frame_id
geometry_msgs/Pose pose
uint8[] data
string format`;
const CIRCLE = { radius: 30, turnRate: 0.1 };

export function driveStreams(): Stream[] {
  const noise = seededNoise(7);
  const tf = rosType("tf2_msgs/TFMessage");
  const pictures = Array.from({ length: DISTINCT_PICTURES }, (_, index) => picture(index, noise));
  return [
    stream("/tf_static", tf, [0], (time) => ({
      transforms: [
        transformAt(time, ["base_link", "lidar"], vector(0, 0, LIDAR.height)),
        transformAt(time, ["base_link", "camera"], vector(1, 0, 1.4)),
        transformAt(time, ["base_link", "imu"], vector(0, 0, 0.3)),
      ],
    })),
    stream("/tf", tf, 50, (time) => {
      const yaw = CIRCLE.turnRate * time;
      const at = vector(CIRCLE.radius * Math.sin(yaw), CIRCLE.radius * (1 - Math.cos(yaw)), 0);
      const rotation = quaternionOf({ yaw, pitch: 0 });
      return { transforms: [transformAt(time, ["map", "base_link"], at, rotation)] };
    }),
    imuStream("/imu", 200),
    stream("/points", rosType("sensor_msgs/PointCloud2"), 10, (time) =>
      pointCloud(headerAt(time, "lidar"), scan(time, noise)),
    ),
    stream("/camera/compressed", rosType("sensor_msgs/CompressedImage"), CAMERA.rate, (time) => ({
      header: headerAt(time, "camera"),
      format: "jpeg",
      data: pictures[Math.round(time * CAMERA.rate) % DISTINCT_PICTURES],
    })),
  ];
}

/** The same drive, with its clouds compressed. As with the pictures, they repeat. */
export function dracoDriveStreams(): Stream[] {
  const noise = seededNoise(8);
  const clouds = Array.from({ length: DISTINCT_CLOUDS }, (_, index) => {
    const values = scan(index / 10, noise);
    const intensity = values.filter((_value, at) => at % 4 === 3);
    return encodeDraco(
      values.filter((_value, at) => at % 4 < 3),
      { intensity },
    );
  });
  const type = rosType("foxglove_msgs/CompressedPointCloud", COMPRESSED_CLOUD);
  const points = stream("/points", type, 10, (time) => ({
    timestamp: stampAt(time),
    frame_id: "lidar",
    format: "draco",
    data: clouds[Math.round(time * 10) % DISTINCT_CLOUDS],
  }));
  return driveStreams().map((each) => (each.topic === points.topic ? points : each));
}

/** Flat ground inside a wavy wall. */
function scan(time: number, noise: Noise): Float32Array {
  const values = new Float32Array(LIDAR.rings * LIDAR.columns * 4);
  let filled = 0;
  for (let column = 0; column < LIDAR.columns; column++) {
    const azimuth = (2 * Math.PI * column) / LIDAR.columns;
    const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
    const wall = 20 + 5 * Math.sin(5 * azimuth + time);
    for (let ring = 0; ring < LIDAR.rings; ring++) {
      const slope = -0.4 + (0.6 * ring) / LIDAR.rings;
      const reach = Math.min(wall, slope < 0 ? -LIDAR.height / slope : Infinity) + noise(0.02);
      values[filled++] = reach * cos;
      values[filled++] = reach * sin;
      values[filled++] = reach * slope;
      values[filled++] = Math.round(200 - 6 * reach);
    }
  }
  return values;
}

/** Grainy stripes that move by one period over all the pictures. */
function picture(index: number, noise: Noise): Uint8Array {
  const { width, height, quality, grain } = CAMERA;
  const data = new Uint8ClampedArray(width * height * 4);
  const phase = (2 * Math.PI * index) / DISTINCT_PICTURES;
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++, at += 4) {
      const light = 120 + 60 * Math.sin((column + row / 2) / 50 + phase) + noise(grain);
      data[at] = light;
      data[at + 1] = light + row / 16;
      data[at + 2] = light + (height - row) / 10;
    }
  }
  return encode({ width, height, data }, quality).data;
}
