import { poseAt, vector, ZERO, IDENTITY, type Vector } from "../../../../engine/transforms/pose";
import type { MessageEvent } from "../../../../extensions-sdk/api";
import type { Figure } from "../drawing/drawing";
import type { Primitive } from "../drawing/primitives";
import type { LayerHost } from "../layer";
import { calibrationFor, findInput, topicsOf, type Input, type Kind } from "../messages/schemas";
import { readCalibration, type Calibration } from "../pictures/camera-model";
import { DEPTH_STYLE } from "../pictures/depth-style";
import { PictureStream, type Picture } from "../pictures/stream";
import { amount, nameField, paint, readStyle, styleFields, words } from "../style";
import { FigureLayer } from "./figure-layer";
import type { Depiction } from "./latest";

const DISTANCE = { distance: amount("Distance", 1) };
const FRUSTUM = {
  ...DISTANCE,
  width: amount("Line width", 0.01, { min: 0, step: 0.01 }),
  color: paint("Colour", "#7c6bff"),
};
const PICTURE = { cameraInfoTopic: words("Calibration"), ...DISTANCE, ...DEPTH_STYLE };

/** The corners of the rectified image, clockwise from its top left, in the optical frame. */
function cornersAt(
  { width, height, projection: { fx, fy, cx, cy } }: Calibration,
  distance: number,
): Vector[] {
  const corner = (u: number, v: number) =>
    vector(((u - 0.5 - cx) / fx) * distance, ((v - 0.5 - cy) / fy) * distance, distance);
  return [corner(0, 0), corner(width, 0), corner(width, height), corner(0, height)];
}

export const frustum: Depiction = {
  isFrameLocked: true,
  primitives(message, settings) {
    const { distance, width, color } = readStyle(FRUSTUM, settings);
    const corners = cornersAt(readCalibration(message), distance);
    const points = corners.flatMap((corner, at) => [ZERO, corner, corner, corners[(at + 1) % 4]!]);
    return [{ kind: "lines", joining: "list", pose: IDENTITY, points, width, color }];
  },
  fields: (settings) => styleFields(FRUSTUM, settings),
};

/** A camera's picture, across its frustum. */
export class PictureLayer extends FigureLayer {
  readonly #input: Input;
  readonly #stream: PictureStream;
  #calibration: Calibration | undefined;
  #picture: Picture | undefined;
  #primitives: Primitive[] | undefined;

  constructor(host: LayerHost, input: Input) {
    super(host);
    this.#input = input;
    this.#stream = new PictureStream(host, input, {
      show: (picture) => {
        this.#picture?.bitmap.close();
        this.#picture = picture;
        this.#primitives = undefined;
        host.report("picture", undefined);
        host.redraw();
      },
      fail: (problem) => host.report("picture", problem),
    });
  }

  needs() {
    const calibration = findInput(this.host.inputs, this.#calibrationTopic(), ["calibration"]);
    this.host.report(
      "calibration",
      calibration ? undefined : "It needs a calibration topic to be placed in 3D",
    );
    return [this.#stream.need, ...(calibration ? [{ ...calibration, keepLast: 1 }] : [])];
  }

  receive(event: MessageEvent, kind: Kind): void {
    if (kind !== "calibration") this.#stream.receive(event);
    else {
      this.#calibration = readCalibration(event.message);
      this.#configure();
    }
  }

  reset(): void {
    this.#stream.reset();
  }

  restyle(): void {
    this.#primitives = undefined;
    this.#configure();
  }

  settingsNode() {
    const cameraInfoTopic = nameField(
      "Calibration",
      this.#calibrationTopic(),
      topicsOf(this.host.inputs, ["calibration"]),
    );
    return { fields: { ...styleFields(PICTURE, this.host.settings), cameraInfoTopic } };
  }

  override dispose(): void {
    this.#stream.close();
    super.dispose();
  }

  protected figures(): Figure[] {
    if (!this.#picture || !this.#calibration) return [];
    if (!this.#primitives) {
      const [first, , last] = cornersAt(
        this.#calibration,
        readStyle(PICTURE, this.host.settings).distance,
      );
      const size = vector(last!.x - first!.x, last!.y - first!.y, 0);
      this.#primitives = [
        { kind: "sheet", pose: poseAt(first!), size, image: this.#picture.bitmap },
      ];
    }
    return [
      {
        pose: this.host.poseOf(this.#calibration.frame || this.#picture.frame),
        primitives: this.#primitives,
      },
    ];
  }

  #configure(): void {
    this.#stream.configure({
      depth: readStyle(DEPTH_STYLE, this.host.settings),
      calibration: this.#calibration,
    });
  }

  #calibrationTopic(): string | undefined {
    const { settings, inputs } = this.host;
    return (
      readStyle(PICTURE, settings).cameraInfoTopic ||
      calibrationFor(this.#input.topic, topicsOf(inputs, ["calibration"]))
    );
  }
}
