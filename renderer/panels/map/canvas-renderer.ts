import L from "leaflet";

interface CanvasInternals {
  _ctx?: unknown;
  _redraw: (this: CanvasInternals) => void;
}

/** Leaflet can lose track of a frame that it has asked for, and then draws on a removed canvas. */
export function canvasRenderer(): L.Canvas {
  const renderer = L.canvas();
  const internals = renderer as unknown as CanvasInternals;
  const redraw = internals._redraw;
  internals._redraw = () => {
    if (internals._ctx) redraw.call(internals);
  };
  return renderer;
}
