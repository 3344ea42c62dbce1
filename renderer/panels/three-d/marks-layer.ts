import { IDENTITY, type Vector } from "../../../engine/transforms/pose";
import { pixelLines, type Primitive } from "../scene/drawing/primitives";
import { FigureLayer } from "../scene/layers/figure-layer";
import type { Color } from "../scene/messages/fields";

const COLOR: Color = [1, 0.35, 0.75, 1];

/** The points that the user has clicked, joined by a line. Its settings are those points. */
export class MarksLayer extends FigureLayer {
  #primitives: Primitive[] = [];

  restyle(): void {
    const points = this.host.settings as Vector[];
    this.#primitives = [
      pixelLines("strip", points, COLOR, 2),
      ...points.map((point) => pixelLines("list", [point, point], COLOR, 9)),
    ];
  }

  settingsNode() {
    return {};
  }

  protected figures() {
    return [{ pose: IDENTITY, primitives: this.#primitives }];
  }
}
