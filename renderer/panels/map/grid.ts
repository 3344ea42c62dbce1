import type * as L from "leaflet";

const WIDEST_GRID_PIXELS = 100;

/** A square of the grid, whose side is a round distance. */
export interface Scale {
  readonly metres: number;
  readonly pixels: number;
}

/** The grid is the element's background, and moves with the map. */
export function placeGrid(map: L.Map): Scale {
  const centre = map.project(map.getCenter());
  const metresPerPixel = map.distance(map.unproject(centre), map.unproject(centre.add([1, 0])));
  const most = metresPerPixel * WIDEST_GRID_PIXELS;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
  const pixels = Math.round(metres / metresPerPixel);
  const corner = map.getPixelBounds().getTopLeft();
  Object.assign(map.getContainer().style, {
    backgroundSize: `${pixels}px ${pixels}px`,
    backgroundPosition: `${-corner.x % pixels}px ${-corner.y % pixels}px`,
  });
  return { metres, pixels };
}
