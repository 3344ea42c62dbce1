import { createHash } from "node:crypto";

import { parse } from "@foxglove/rosmsg";
import { MessageReader } from "@foxglove/rosmsg2-serialization";
import { McapIndexedReader, TempBuffer } from "@mcap/core";
import { unzlibSync } from "fflate";
import { beforeAll, expect, test } from "vitest";

import { generateSample } from ".";

let file;
const topics = {};

beforeAll(async () => {
  file = await generateSample();
  const reader = await McapIndexedReader.Initialize({ readable: new TempBuffer(file) });
  for (const { topic, schemaId } of reader.channelsById.values()) {
    const schema = new TextDecoder().decode(reader.schemasById.get(schemaId).data);
    const decoder = new MessageReader(parse(schema, { ros2: true }));
    topics[topic] = [];
    for await (const { data } of reader.readMessages({ topics: [topic] })) {
      topics[topic].push(decoder.readMessage(data));
    }
  }
});

const xyz = ({ x, y, z }) => [x, y, z];
const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];

function rotate(rotation, point) {
  const once = cross(xyz(rotation), point);
  const twice = cross(xyz(rotation), once);
  return point.map((value, axis) => value + 2 * (rotation.w * once[axis] + twice[axis]));
}

function toMap(frame, second, point) {
  if (frame === "map") return point;
  const links = [...topics["/tf_static"][0].transforms, ...topics["/tf"][second * 50].transforms];
  const { header, transform } = links.find((link) => link.child_frame_id === frame);
  const shift = xyz(transform.translation);
  const moved = rotate(transform.rotation, point).map((value, axis) => value + shift[axis]);
  return toMap(header.frame_id, second, moved);
}

function distanceToMarker({ type, pose, scale }, point) {
  const [x, y, z] = xyz(pose.position).map((center, axis) => Math.abs(point[axis] - center));
  if (type === 1) return Math.abs(Math.max(x - scale.x / 2, y - scale.y / 2, z - scale.z / 2));
  if (type === 2) return Math.abs(Math.hypot(x, y, z) - scale.x / 2);
  if (type === 3) return Math.abs(Math.max(Math.hypot(x, y) - scale.x / 2, z - scale.z / 2));
  return Infinity;
}

test("gives the same bytes every time", async () => {
  const hash = (bytes) => createHash("sha1").update(bytes).digest("hex");
  expect(hash(await generateSample())).toBe(hash(file));
});

test("the stock readers decode every topic", () => {
  const counts = Object.entries(topics).map(([topic, messages]) => [topic, messages.length]);
  expect(Object.fromEntries(counts)).toEqual({
    "/battery": 250,
    "/camera/camera_info": 250,
    "/camera/image": 250,
    "/diagnostics": 50,
    "/gps/fix": 250,
    "/imu": 5000,
    "/lidar/points": 500,
    "/odom": 2500,
    "/robot/state": 500,
    "/robot_description": 1,
    "/rosout": 14,
    "/scene": 250,
    "/tf": 2500,
    "/tf_static": 1,
  });
});

test.each([0, 12, 24, 40])("lidar points lie on the ground or a marker at %d s", (second) => {
  const values = new Float32Array(
    Uint8Array.from(topics["/lidar/points"][second * 10].data).buffer,
  );
  const { markers } = topics["/scene"][second * 5];
  let raised = 0;
  for (let start = 0; start < values.length; start += 4) {
    const point = toMap("lidar", second, [...values.subarray(start, start + 3)]);
    const distances = markers.map((marker) => distanceToMarker(marker, point));
    expect(Math.min(Math.abs(point[2]), ...distances)).toBeLessThan(0.03);
    if (point[2] > 0.1) raised++;
  }
  expect(raised).toBeGreaterThan(1000);
});

test("the pedestrian's vest is where the calibration projects it", () => {
  const second = 23;
  const vest = topics["/scene"][second * 5].markers.filter(({ ns }) => ns === "pedestrian")[2];
  const eye = toMap("camera_optical", second, [0, 0, 0]);
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const tip = toMap("camera_optical", second, [0, 0, 0].with(axis, 1));
    return xyz(vest.pose.position).reduce(
      (sum, at, i) => sum + (at - eye[i]) * (tip[i] - eye[i]),
      0,
    );
  });
  const { k, width } = topics["/camera/camera_info"][0];
  const [column, row] = [(k[0] * x) / z + k[2], (k[4] * y) / z + k[5]].map(Math.round);
  const png = Buffer.from(topics["/camera/image"][second * 5].data);
  const rows = unzlibSync(png.subarray(png.indexOf("IDAT") + 4, png.lastIndexOf("IEND") - 8));
  const [red, green] = png.subarray(
    png.indexOf("PLTE") + 4 + 3 * rows[row * (width + 1) + 1 + column],
  );
  expect(green / red).toBeCloseTo(vest.color.g / vest.color.r, 1);
});

test("the IMU integrates to the odometry's speed and to one full turn", () => {
  const imu = topics["/imu"];
  const integral = (samples, pick) => samples.reduce((sum, each) => sum + pick(each) / 100, 0);
  expect(integral(imu, (each) => each.angular_velocity.z)).toBeCloseTo(2 * Math.PI, 1);
  const speed = integral(imu.slice(0, 800), (each) => each.linear_acceleration.x);
  expect(speed).toBeCloseTo(topics["/odom"][400].twist.twist.linear.x, 1);
});

test("the only vertical shock is the one that the log reports", () => {
  const warning = topics["/rosout"].find(({ name }) => name === "imu_monitor");
  const shocks = topics["/imu"].filter((each) => each.linear_acceleration.z > 14);
  expect(new Set(shocks.map(({ header }) => header.stamp.sec))).toContain(warning.stamp.sec);
  expect(shocks.at(-1).header.stamp.sec - shocks[0].header.stamp.sec).toBeLessThanOrEqual(1);
});
