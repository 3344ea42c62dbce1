import { seededNoise } from "../../engine/sample/noise";
import { rosType } from "../../engine/sample/ros-type";
import { headerAt, stampAt, type Stream } from "../../engine/sample/streams";
import { viewOf } from "../../engine/util/bytes";

const IMU = rosType("sensor_msgs/Imu");
const [STAMP, FLOAT64] = [4, 8];
/** Counted back from the end, where each vector is followed by its covariance. */
const VECTOR_AND_COVARIANCE = (3 + 9) * FLOAT64;

/** Overwrites the changing fields of one message, which is far quicker than serializing each. */
export function imuStream(topic: string, rate: number, seed = 1): Stream {
  const noise = seededNoise(seed);
  const bytes = IMU.serialize({ header: headerAt(0, "imu") });
  const view = viewOf(bytes);
  const acceleration = bytes.length - VECTOR_AND_COVARIANCE;
  const angularVelocity = acceleration - VECTOR_AND_COVARIANCE;
  const orientationZ = angularVelocity - (2 + 9) * FLOAT64;
  function setVector(offset: number, x: number, y: number, z: number): void {
    view.setFloat64(offset, x, true);
    view.setFloat64(offset + FLOAT64, y, true);
    view.setFloat64(offset + 2 * FLOAT64, z, true);
  }
  return {
    topic,
    type: IMU,
    schedule: rate,
    payload(time) {
      const { sec, nanosec } = stampAt(time);
      view.setInt32(STAMP, sec, true);
      view.setUint32(STAMP + 4, nanosec, true);
      const halfYaw = 1.05 * (1 - Math.cos(time / 7));
      view.setFloat64(orientationZ, Math.fround(Math.sin(halfYaw)), true);
      view.setFloat64(orientationZ + FLOAT64, Math.fround(Math.cos(halfYaw)), true);
      setVector(angularVelocity, noise(0.01), noise(0.01), 0.3 * Math.sin(time / 7) + noise(0.01));
      const [x, y] = [2 * Math.sin(time / 11 + seed), Math.cos(time / 23)];
      setVector(acceleration, x + noise(0.1), y + noise(0.1), 9.81 + noise(0.1));
      return bytes;
    },
  };
}
