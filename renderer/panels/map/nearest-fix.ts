import type * as L from "leaflet";

import type { Fix } from "./layers";

const REACH_PIXELS = 12;

export type Tracks = readonly (readonly Fix[])[];

export function fixAt(tracks: Tracks, seconds: number): Fix | undefined {
  return closest(tracks, ({ time }) => Math.abs(time.sec + time.nsec / 1e9 - seconds), Infinity);
}

/** `undefined` where none is within the pointer's reach. */
export function fixNear(tracks: Tracks, map: L.Map, point: L.LatLng): Fix | undefined {
  const edge = map.unproject(map.project(point).add([REACH_PIXELS, REACH_PIXELS]));
  const [across, down] = [edge.lng - point.lng, edge.lat - point.lat];
  return closest(
    tracks,
    ({ at }) => ((at.lng - point.lng) / across) ** 2 + ((at.lat - point.lat) / down) ** 2,
    1,
  );
}

function closest(tracks: Tracks, distanceOf: (fix: Fix) => number, limit: number) {
  let found: Fix | undefined;
  for (const fixes of tracks) {
    for (const fix of fixes) {
      const distance = distanceOf(fix);
      if (distance < limit) [found, limit] = [fix, distance];
    }
  }
  return found;
}
