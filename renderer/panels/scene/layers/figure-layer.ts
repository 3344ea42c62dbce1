import type { Vector } from "../../../../engine/transforms/pose";
import type { SettingsTreeNode } from "../../../../extensions-sdk/api";
import { Drawing, type Figure } from "../drawing/drawing";
import type { Layer, LayerHost, Probe } from "../layer";

/** The base of the layers that draw primitives. */
export abstract class FigureLayer implements Layer {
  protected readonly host: LayerHost;
  readonly #drawing: Drawing;

  constructor(host: LayerHost) {
    this.host = host;
    this.#drawing = new Drawing(host);
  }

  /** Called before each draw. Primitives that have not changed should be the same list. */
  protected abstract figures(): readonly Figure[];
  abstract restyle(): void;
  abstract settingsNode(): SettingsTreeNode;

  get root() {
    return this.#drawing.root;
  }

  update(origin: Vector): boolean {
    return this.#drawing.show(this.figures(), origin);
  }

  pick(probe: Probe) {
    return this.#drawing.pick(probe);
  }

  dispose(): void {
    this.#drawing.dispose();
  }
}
