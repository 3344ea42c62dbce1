import { Group, type Raycaster } from "three";

import {
  compose,
  samePose,
  ZERO,
  type Pose,
  type Vector,
} from "../../../../engine/transforms/pose";
import type { Hit, LayerHost, Probe } from "../layer";
import type { Instances } from "./instances";
import { labelPart } from "./labels";
import { lineInstances, pushLines } from "./lines";
import { Models } from "./models";
import { disposeMeshes, place, type Part } from "./objects";
import { hitLines, hitSolid } from "./picking";
import type { Label, Lines, Model, Primitive, Sheet, Solid, Triangles } from "./primitives";
import { sheetPart } from "./sheets";
import { pushSolid, solidInstances } from "./solids";
import { trianglesPart } from "./triangles";

/** Primitives in one frame. Without a pose, that frame's place is unknown and nothing is drawn. */
export interface Figure {
  readonly pose: Pose | undefined;
  readonly primitives: readonly Primitive[];
  /** What a click on it shows. Without this it cannot be clicked. */
  readonly details?: () => Record<string, unknown>;
}

/** Draws figures. All their solids and lines take one draw call for each shape and opacity. */
export class Drawing {
  readonly root = new Group();
  readonly #host: LayerHost;
  readonly #models: Models;
  readonly #batches = new Map<string, Instances>();
  #parts = new Map<Primitive, Part>();
  /** Freed one draw late, so that their shaders pass to their successors without a new compile. */
  #retired: Part[] = [];
  #figures: readonly Figure[] = [];
  #origin = ZERO;

  constructor(host: LayerHost) {
    this.#host = host;
    this.#models = new Models(host);
  }

  /** `origin` is near the camera; float32 holds only offsets from it. Tells if anything changed. */
  show(figures: readonly Figure[], origin: Vector): boolean {
    const isSame = (figure: Figure, index: number) =>
      figure.primitives === this.#figures[index]!.primitives &&
      samePose(figure.pose, this.#figures[index]!.pose);
    const hasLoaded = this.#models.takeNews();
    if (origin === this.#origin && figures.length === this.#figures.length && figures.every(isSame))
      return hasLoaded;
    this.#figures = figures;
    this.#origin = origin;

    const parts = new Map<Primitive, Part>();
    this.#forEach((primitive, pose) => {
      if (primitive.kind === "lines") pushLines(this.#batchFor(primitive), primitive, pose, origin);
      else if (isSolid(primitive)) pushSolid(this.#batchFor(primitive), primitive, pose, origin);
      else {
        const part = this.#parts.get(primitive) ?? this.#newPart(primitive);
        if (!part.object.parent) this.root.add(part.object);
        parts.set(primitive, part);
        place(part.object, pose);
      }
    });
    for (const batch of this.#batches.values()) {
      batch.commit();
      batch.mesh.position.copy(origin);
    }
    this.#freeRetired();
    this.#retired = [...this.#parts].flatMap(([primitive, part]) =>
      parts.has(primitive) ? [] : part,
    );
    for (const { object } of this.#retired) object.removeFromParent();
    this.#parts = parts;
    return true;
  }

  pick(probe: Probe): Hit | undefined {
    let nearest: { distance: number; details: Hit["details"] } | undefined;
    this.#forEach((primitive, pose, { details }) => {
      if (!details) return;
      const distance =
        primitive.kind === "lines"
          ? hitLines(primitive, pose, probe)
          : isSolid(primitive)
            ? hitSolid(primitive, pose, probe.caster.ray)
            : this.#hitPart(primitive, probe.caster);
      if (distance < (nearest?.distance ?? Infinity)) nearest = { distance, details };
    });
    const { origin, direction } = probe.caster.ray;
    return (
      nearest && { ...nearest, point: origin.clone().addScaledVector(direction, nearest.distance) }
    );
  }

  dispose(): void {
    this.show([], this.#origin);
    this.#freeRetired();
    this.#models.dispose();
    disposeMeshes(this.root);
  }

  #freeRetired(): void {
    for (const part of this.#retired.splice(0)) part.dispose();
  }

  #hitPart(primitive: Primitive, caster: Raycaster): number {
    // A label's place on screen is known only to its shader.
    if (primitive.kind === "text" && (primitive.inPixels || primitive.billboard)) return Infinity;
    return caster.intersectObject(this.#parts.get(primitive)!.object)[0]?.distance ?? Infinity;
  }

  #forEach(visit: (primitive: Primitive, pose: Pose, figure: Figure) => void): void {
    for (const figure of this.#figures) {
      if (!figure.pose) continue;
      for (const primitive of figure.primitives)
        visit(primitive, compose(figure.pose, primitive.pose), figure);
    }
  }

  #batchFor(primitive: Solid | Lines): Instances {
    const colors = primitive.kind === "lines" ? primitive.colors : undefined;
    const isClear = colors ? colors.some((color) => color[3] < 1) : primitive.color[3] < 1;
    const key = isClear ? `clear ${primitive.kind}` : primitive.kind;
    let batch = this.#batches.get(key);
    if (!batch) {
      batch =
        primitive.kind === "lines"
          ? lineInstances(this.#host.viewport, isClear)
          : solidInstances(primitive.kind, isClear);
      this.#batches.set(key, batch);
      this.root.add(batch.mesh);
    }
    return batch;
  }

  #newPart(primitive: Triangles | Label | Model | Sheet): Part {
    switch (primitive.kind) {
      case "model":
        return this.#models.part(primitive);
      case "text":
        return labelPart(primitive, this.#host.viewport);
      case "triangles":
        return trianglesPart(primitive);
      case "sheet":
        return sheetPart(primitive);
    }
  }
}

function isSolid(primitive: Primitive): primitive is Solid {
  return primitive.kind === "cube" || primitive.kind === "sphere" || primitive.kind === "cylinder";
}
