import { fromRollPitchYaw, poseAt, scaled, vector } from "../../../engine/transforms/pose";
import { pixelLines, type Primitive } from "../scene/drawing/primitives";
import { FigureLayer } from "../scene/layers/figure-layer";
import { frameName } from "../scene/messages/fields";
import { amount, nameField, paint, readStyle, styleFields, triple, words } from "../scene/style";
import { DEGREE } from "./config";

const STYLE = {
  frameId: words("Frame"),
  size: amount("Size", 10, { min: 0, step: 1 }),
  divisions: amount("Divisions", 10, { min: 1, max: 2000, step: 1 }),
  lineWidth: amount("Line width", 1),
  color: paint("Colour", "#8590a655"),
  position: triple("Position", [0, 0, 0]),
  rotation: triple("Rotation (°)", [0, 0, 0]),
};

/** A grid of lines, by default in the display frame. */
export class GroundLayer extends FigureLayer {
  #frame = "";
  #primitives: Primitive[] = [];

  restyle(): void {
    const { frameId, size, divisions, lineWidth, color, position, rotation } = readStyle(
      STYLE,
      this.host.settings,
    );
    const half = size / 2;
    const points = Array.from(
      { length: divisions + 1 },
      (_, line) => (line * size) / divisions - half,
    ).flatMap((at) => [
      vector(at, -half, 0),
      vector(at, half, 0),
      vector(-half, at, 0),
      vector(half, at, 0),
    ]);
    const pose = poseAt(position, fromRollPitchYaw(scaled(rotation, DEGREE)));
    this.#frame = frameName(frameId);
    this.#primitives = [{ ...pixelLines("list", points, color, lineWidth), pose }];
  }

  settingsNode() {
    const frameId = nameField(
      "Frame",
      this.#frame,
      [...this.host.tree.frames].sort(),
      "Display frame",
    );
    return { fields: { ...styleFields(STYLE, this.host.settings), frameId } };
  }

  protected figures() {
    const isKnown = this.host.tree.frames.has(this.#frame);
    return [{ pose: this.host.poseOf(isKnown ? this.#frame : ""), primitives: this.#primitives }];
  }
}
