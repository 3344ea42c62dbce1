import { IDENTITY, invert, samePose, ZERO, type Pose } from "../../../engine/transforms/pose";
import type { SettingsTreeChildren } from "../../../extensions-sdk/api";
import type { Figure } from "../scene/drawing/drawing";
import { axes, pixelLines, WHITE, type Primitive } from "../scene/drawing/primitives";
import type { LayerHost } from "../scene/layer";
import { FigureLayer } from "../scene/layers/figure-layer";
import { getIn } from "../scene/saved-state";
import { amount, paint, readStyle, styleFields, toggle } from "../scene/style";

const STYLE = {
  showLabel: toggle("Labels", true),
  axisScale: amount("Axis length", 1),
  lineWidth: amount("Link width", 1),
  lineColor: paint("Link colour", "#d9b23b"),
};
const LABEL_PIXELS = 15;

/** Axes and a label at each frame, and a line to its parent. Its settings are `{ style, frames }`. */
export class FramesLayer extends FigureLayer {
  readonly #locate: (frame: string) => Pose | string;
  readonly #drawn = new Map<string, { link?: Pose; mark: Primitive[]; primitives: Primitive[] }>();

  /** A frame of another tree is left out without a complaint, so this does not ask the host. */
  constructor(host: LayerHost, locate: (frame: string) => Pose | string) {
    super(host);
    this.#locate = locate;
  }

  restyle(): void {
    this.#drawn.clear();
  }

  settingsNode() {
    return {
      fields: styleFields(STYLE, getIn(this.host.settings, "style")),
      visible: this.#isOn(),
      children: this.#frameNodes(),
    };
  }

  protected figures(): Figure[] {
    const { tree } = this.host;
    return [...(this.#isOn() ? tree.frames : [])]
      .filter((frame) => this.#isShown(frame))
      .flatMap((frame) => {
        const [pose, link] = [this.#locate(frame), tree.linkOf(frame)];
        const details = () => ({ frame, parent: link?.parent, ...link?.pose });
        return typeof pose === "string"
          ? []
          : { pose, details, primitives: this.#primitivesOf(frame, link?.pose) };
      });
  }

  #isOn(): boolean {
    return getIn(this.host.settings, "style", "visible") !== false;
  }

  #isShown(frame: string): boolean {
    return getIn(this.host.settings, "frames", `frame:${frame}`, "visible") !== false;
  }

  #primitivesOf(frame: string, link: Pose | undefined): Primitive[] {
    const drawn = this.#drawn.get(frame);
    if (drawn && samePose(drawn.link, link)) return drawn.primitives;
    const { showLabel, axisScale, lineWidth, lineColor } = readStyle(
      STYLE,
      getIn(this.host.settings, "style"),
    );
    const label: Primitive = {
      kind: "text",
      pose: IDENTITY,
      color: WHITE,
      text: frame,
      size: LABEL_PIXELS,
      billboard: true,
      inPixels: true,
      isRaised: true,
    };
    const mark = drawn?.mark ?? [axes(IDENTITY, axisScale), ...(showLabel ? [label] : [])];
    const primitives =
      link && lineWidth > 0
        ? [...mark, pixelLines("list", [ZERO, invert(link).position], lineColor, lineWidth)]
        : mark;
    this.#drawn.set(frame, { link, mark, primitives });
    return primitives;
  }

  /** Nested as the tree is. The frames of a cycle are listed at the top. */
  #frameNodes(): SettingsTreeChildren {
    const { tree } = this.host;
    const parentOf = (frame: string) =>
      tree.rootOf(frame) === frame ? "" : tree.linkOf(frame)!.parent;
    const families = Map.groupBy([...tree.frames].sort(), parentOf);
    const nodesUnder = (parent: string): SettingsTreeChildren =>
      Object.fromEntries(
        (families.get(parent) ?? []).map((frame) => [
          `frame:${frame}`,
          {
            label: frame,
            visible: this.#isShown(frame),
            children: families.has(frame) ? nodesUnder(frame) : undefined,
          },
        ]),
      );
    return nodesUnder("");
  }
}
