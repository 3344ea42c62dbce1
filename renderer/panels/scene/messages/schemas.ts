import type { Immutable, Topic } from "../../../../extensions-sdk/api";
import { plainSchemaName } from "../../../ui/topic-choice";

/** What a message holds, whichever schema carries it. */
const SCHEMAS = {
  transforms: [
    "foxglove/FrameTransform",
    "foxglove/FrameTransforms",
    "tf2_msgs/TFMessage",
    "tf/tfMessage",
    "geometry_msgs/TransformStamped",
  ],
  cloud: ["foxglove/PointCloud", "sensor_msgs/PointCloud2"],
  compressedCloud: ["foxglove/CompressedPointCloud"],
  scan: ["foxglove/LaserScan", "sensor_msgs/LaserScan"],
  scene: ["foxglove/SceneUpdate"],
  markers: ["visualization_msgs/Marker", "visualization_msgs/MarkerArray"],
  grid: ["foxglove/Grid"],
  occupancy: ["nav_msgs/OccupancyGrid"],
  voxels: ["foxglove/VoxelGrid"],
  pose: [
    "foxglove/PoseInFrame",
    "foxglove/Odometry",
    "geometry_msgs/PoseStamped",
    "geometry_msgs/PoseWithCovarianceStamped",
    "nav_msgs/Odometry",
  ],
  poses: ["foxglove/PosesInFrame", "geometry_msgs/PoseArray"],
  path: ["nav_msgs/Path"],
  polygon: ["geometry_msgs/PolygonStamped"],
  point: ["geometry_msgs/PointStamped", "foxglove/Point3InFrame"],
  calibration: ["foxglove/CameraCalibration", "sensor_msgs/CameraInfo"],
  rawImage: ["foxglove/RawImage", "sensor_msgs/Image"],
  compressedImage: ["foxglove/CompressedImage", "sensor_msgs/CompressedImage"],
  video: ["foxglove/CompressedVideo"],
  annotations: ["foxglove/ImageAnnotations"],
  joints: ["foxglove/JointStates", "sensor_msgs/JointState"],
  text: ["std_msgs/String"],
};

export type Kind = keyof typeof SCHEMAS | "urdf";
export const IMAGE_KINDS: readonly Kind[] = ["rawImage", "compressedImage", "video"];

const KINDS = new Map(
  Object.entries(SCHEMAS).flatMap(([kind, names]) => names.map((name) => [name, kind as Kind])),
);

export function kindOf(schemaName: string, topic = ""): Kind | undefined {
  const kind = KINDS.get(plainSchemaName(schemaName));
  return kind === "text" && topic.endsWith("robot_description") ? "urdf" : kind;
}

/** A topic as it has to be subscribed to for its messages to be of a known kind. */
export interface Input {
  readonly topic: string;
  readonly convertTo?: string;
  readonly kind: Kind;
}

/** A topic can be of several kinds, through converters. Its own comes first. */
export function inputsOf(topics: Immutable<Topic[]> = []): Input[] {
  return topics.flatMap(({ name: topic, schemaName, convertibleTo = [] }) =>
    [undefined, ...convertibleTo].flatMap((convertTo) => {
      const kind = kindOf(convertTo ?? schemaName, topic);
      return kind ? [{ topic, convertTo, kind }] : [];
    }),
  );
}

export function findInput(
  inputs: readonly Input[],
  topic: string | undefined,
  kinds: readonly Kind[],
): Input | undefined {
  return inputs.find((input) => input.topic === topic && kinds.includes(input.kind));
}

export function topicsOf(inputs: readonly Input[], kinds: readonly Kind[]): string[] {
  return [...new Set(inputs.filter(({ kind }) => kinds.includes(kind)).map(({ topic }) => topic))];
}

/** The calibration topic that lies nearest to an image topic, within the camera's namespace. */
export function calibrationFor(image: string, candidates: readonly string[]): string | undefined {
  const folder = (topic: string) => topic.slice(0, topic.lastIndexOf("/") + 1);
  return candidates
    .filter((topic) => image.startsWith(folder(topic)))
    .sort((a, b) => folder(b).length - folder(a).length)[0];
}
