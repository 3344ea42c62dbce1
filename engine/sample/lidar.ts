import { bytesOf } from "../util/bytes";
import { poseAt } from "./drive";
import { axesOf, toParent, vector } from "./geometry";
import { seededNoise, type Noise } from "./noise";
import { RayCaster } from "./ray-caster";
import { MOUNTS } from "./robot";
import { rosType } from "./ros-type";
import { headerAt, stream, type Stream } from "./streams";

const ELEVATIONS_DEGREES = [-18, -13, -10, -8, -6.5, -5, -4, -3, -2, -0.5, 1.5, 4, 7, 10, 13, 16];
const COLUMNS = 300;
const RANGE = 45;
const FIELDS = ["x", "y", "z", "intensity"];
const FLOAT32 = { datatype: 7, size: 4 };

/** An unordered `PointCloud2` of x, y, z and intensity. */
export function pointCloud(header: object, values: Float32Array): object {
  const { datatype, size } = FLOAT32;
  return {
    header,
    height: 1,
    width: values.length / FIELDS.length,
    fields: FIELDS.map((name, index) => ({ name, offset: index * size, datatype, count: 1 })),
    point_step: FIELDS.length * size,
    row_step: values.byteLength,
    data: bytesOf(values),
    is_dense: true,
  };
}

export function lidarStream(): Stream {
  const noise = seededNoise(1);
  return stream("/lidar/points", rosType("sensor_msgs/PointCloud2"), 10, (time) =>
    pointCloud(headerAt(time, "lidar"), scan(time, noise)),
  );
}

const BEAMS = ELEVATIONS_DEGREES.flatMap((degrees) =>
  Array.from({ length: COLUMNS }, (_, column) => {
    const elevation = (degrees * Math.PI) / 180;
    const azimuth = (2 * Math.PI * (column + 0.5)) / COLUMNS;
    const level = Math.cos(elevation);
    return vector(level * Math.cos(azimuth), level * Math.sin(azimuth), Math.sin(elevation));
  }),
);

function scan(time: number, noise: Noise): Float32Array {
  const pose = poseAt(time);
  const [forward, left, up] = axesOf(pose);
  const ray = new RayCaster(toParent(pose, MOUNTS.lidar), time);
  const values = new Float32Array(BEAMS.length * FIELDS.length);
  let filled = 0;
  for (const beam of BEAMS) {
    const x = beam.x * forward.x + beam.y * left.x + beam.z * up.x;
    const y = beam.x * forward.y + beam.y * left.y + beam.z * up.y;
    const z = beam.x * forward.z + beam.y * left.z + beam.z * up.z;
    ray.cast(x, y, z);
    if (ray.distance > RANGE) continue;
    const range = ray.distance + noise(0.008);
    const facing = -(x * ray.normalX + y * ray.normalY + z * ray.normalZ);
    values[filled++] = beam.x * range;
    values[filled++] = beam.y * range;
    values[filled++] = beam.z * range;
    values[filled++] = Math.round(255 * ray.material.reflectivity * (0.6 + 0.4 * facing));
  }
  return values.subarray(0, filled);
}
