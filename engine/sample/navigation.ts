import { motionAt, poseAt } from "./drive";
import { quaternionOf, vector, type Pose, type Vector } from "./geometry";
import { seededNoise } from "./noise";
import { MOUNTS } from "./robot";
import { rosType } from "./ros-type";
import { headerAt, stream, type Stream } from "./streams";

/** Where the map's origin is on Earth; x points east and y north. */
const ORIGIN = { latitude: 47.4085, longitude: 8.5075, altitude: 525 };
const METRES_PER_DEGREE = 111_200;
/** Turns x forward, z up into an optical frame's z forward, y down. */
const OPTICAL = { x: -0.5, y: 0.5, z: -0.5, w: 0.5 };
const UNTURNED = { x: 0, y: 0, z: 0, w: 1 };
const DEVIATIONS = { gyroscope: 0.004, accelerometer: 0.06, speed: 0.01, gps: 0.12 };

export function transformAt(
  time: number,
  [parent, child]: [string, string],
  translation: Vector,
  rotation = UNTURNED,
): object {
  const transform = { translation, rotation };
  return { header: headerAt(time, parent), child_frame_id: child, transform };
}

export function navigationStreams(): Stream[] {
  const noise = seededNoise(2);
  const noisy = ({ x, y, z }: Vector, deviation: number) =>
    vector(x + noise(deviation), y + noise(deviation), z + noise(deviation));
  const tf = rosType("tf2_msgs/TFMessage");
  return [
    stream("/tf_static", tf, [0], (time) => ({
      transforms: [
        ...Object.entries(MOUNTS).map(([name, at]) => transformAt(time, ["base_link", name], at)),
        transformAt(time, ["camera", "camera_optical"], vector(0, 0, 0), OPTICAL),
      ],
    })),
    stream("/tf", tf, 50, (time) => {
      const pose = odometryAt(time);
      return {
        transforms: [
          transformAt(time, ["map", "odom"], odomOriginAt(time)),
          transformAt(time, ["odom", "base_link"], pose, quaternionOf(pose)),
        ],
      };
    }),
    stream("/odom", rosType("nav_msgs/Odometry"), 50, (time) => {
      const pose = odometryAt(time);
      const { velocity, turnRate } = motionAt(time);
      const linear = vector(velocity.x * (1 + noise(DEVIATIONS.speed)), 0, 0);
      return {
        header: headerAt(time, "odom"),
        child_frame_id: "base_link",
        pose: { pose: { position: pose, orientation: quaternionOf(pose) } },
        twist: { twist: { linear, angular: vector(0, 0, turnRate.z) } },
      };
    }),
    stream("/imu", rosType("sensor_msgs/Imu"), 100, (time) => {
      const { turnRate, acceleration } = motionAt(time);
      return {
        header: headerAt(time, "imu"),
        orientation: quaternionOf(poseAt(time)),
        angular_velocity: noisy(turnRate, DEVIATIONS.gyroscope),
        angular_velocity_covariance: covariance(DEVIATIONS.gyroscope),
        linear_acceleration: noisy(acceleration, DEVIATIONS.accelerometer),
        linear_acceleration_covariance: covariance(DEVIATIONS.accelerometer),
      };
    }),
    stream("/gps/fix", rosType("sensor_msgs/NavSatFix"), 5, (time) => {
      const { x, y, z } = noisy(poseAt(time), DEVIATIONS.gps);
      const parallel = METRES_PER_DEGREE * Math.cos((ORIGIN.latitude * Math.PI) / 180);
      const [FIX, GPS, DIAGONAL_KNOWN] = [0, 1, 2];
      return {
        header: headerAt(time, "base_link"),
        status: { status: FIX, service: GPS },
        latitude: ORIGIN.latitude + y / METRES_PER_DEGREE,
        longitude: ORIGIN.longitude + x / parallel,
        altitude: ORIGIN.altitude + z,
        position_covariance: covariance(DEVIATIONS.gps),
        position_covariance_type: DIAGONAL_KNOWN,
      };
    }),
  ];
}

/** Odometry starts where the robot does, and drifts; `map` to `odom` makes up for it. */
function odomOriginAt(time: number): Vector {
  const start = poseAt(0);
  return vector(start.x + 0.004 * time, start.y - 0.003 * time, 0);
}

function odometryAt(time: number): Pose {
  const [pose, origin] = [poseAt(time), odomOriginAt(time)];
  return { ...pose, x: pose.x - origin.x, y: pose.y - origin.y };
}

function covariance(deviation: number): number[] {
  return [1, 0, 0, 0, 1, 0, 0, 0, 1].map((entry) => entry * deviation ** 2);
}
