import { getField, isList } from "../../../engine/util/values";

export const FIX_SCHEMAS = [
  "foxglove/LocationFix",
  "sensor_msgs/NavSatFix",
  "gps_common/GPSFix",
  "gps_msgs/GPSFix",
];
/** Of these, only the latest message is shown. */
const SHAPE_SCHEMAS = ["foxglove/GeoJSON", "foxglove/LocationFixes", "geographic_msgs/GeoPath"];
export const MAP_SCHEMAS = [...FIX_SCHEMAS, ...SHAPE_SCHEMAS];

const METRES_PER_DEGREE = 111_319.49;
const NO_FIX = -1;
const ELLIPSE_CORNERS = 48;

/** Latitude and longitude. */
export type Position = [number, number];

/** `undefined` where the receiver had no fix. */
export function positionOf(fix: unknown): Position | undefined {
  const [latitude, longitude] = [getField(fix, "latitude"), getField(fix, "longitude")];
  if (typeof latitude !== "number" || typeof longitude !== "number") return undefined;
  if (getField(getField(fix, "status"), "status") === NO_FIX) return undefined;
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360 ? [latitude, longitude] : undefined;
}

/** The outline of one standard deviation, from a covariance in east, north and up. */
export function ellipseOf(fix: unknown): Position[] {
  const [centre, covariance] = [positionOf(fix), getField(fix, "position_covariance")];
  const kind = getField(fix, "position_covariance_type");
  if (!centre || !isList(covariance) || !kind || kind === "UNKNOWN") return [];
  const [east, both, , , north] = Array.from(covariance, Number);
  if (!(east! > 0 && north! > 0 && Number.isFinite(east! + north! + both!))) return [];
  // The Cholesky factor takes a unit circle to the ellipse.
  const spread = Math.sqrt(east!);
  const shear = both! / spread;
  const rest = Math.sqrt(Math.max(0, north! - shear ** 2));
  const metresPerLongitude = METRES_PER_DEGREE * Math.cos((centre[0] * Math.PI) / 180);
  return Array.from({ length: ELLIPSE_CORNERS }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / ELLIPSE_CORNERS;
    return [
      centre[0] + (shear * Math.cos(angle) + rest * Math.sin(angle)) / METRES_PER_DEGREE,
      centre[1] + (spread * Math.cos(angle)) / metresPerLongitude,
    ];
  });
}

/** A message that is not a single fix, as GeoJSON. Throws where its text is not JSON. */
export function shapesOf(message: unknown): GeoJSON.GeoJsonObject {
  const text = getField(message, "geojson");
  if (typeof text === "string") return JSON.parse(text) as GeoJSON.GeoJsonObject;
  const [poses, fixes] = [getField(message, "poses"), getField(message, "fixes")];
  const points = isList(poses)
    ? Array.from(poses, (pose) => getField(getField(pose, "pose"), "position"))
    : Array.from(isList(fixes) ? fixes : []);
  const coordinates = points.map(positionOf).flatMap((at) => (at ? [at.toReversed()] : []));
  const shape: GeoJSON.LineString | GeoJSON.MultiPoint = {
    type: isList(poses) ? "LineString" : "MultiPoint",
    coordinates,
  };
  return shape;
}
