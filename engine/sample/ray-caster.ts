import type { Vector } from "./geometry";
import { FIXED_SHAPES, GRASS, groundAt, movingShapes, surfaceAt, type Shape } from "./scene";

const SECTORS = 512;

/** A shape's bounds, relative to the eye. */
class Target {
  readonly shape: Shape;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly halfX: number;
  readonly halfY: number;
  readonly halfZ: number;
  /** No part of it is closer than this, seen from above. */
  readonly nearest: number;

  constructor(shape: Shape, eye: Vector) {
    this.shape = shape;
    this.x = shape.center.x - eye.x;
    this.y = shape.center.y - eye.y;
    this.z = shape.center.z - eye.z;
    this.halfX = shape.size.x / 2;
    this.halfY = shape.size.y / 2;
    this.halfZ = shape.size.z / 2;
    const gapX = Math.max(0, Math.abs(this.x) - this.halfX);
    this.nearest = Math.hypot(gapX, Math.max(0, Math.abs(this.y) - this.halfY));
  }
}

/** Casts rays from one point. Millions are cast, so a hit is left in fields and costs no object. */
export class RayCaster {
  /** Infinite for the sky. */
  distance = Infinity;
  material = GRASS;
  normalX = 0;
  normalY = 0;
  normalZ = 1;

  readonly #eye: Vector;
  /** By compass direction, what a ray might hit, nearest first. */
  readonly #sectors = Array.from({ length: SECTORS }, (): Target[] => []);

  constructor(eye: Vector, time: number) {
    this.#eye = eye;
    const targets = [...FIXED_SHAPES, ...movingShapes(time)].map((shape) => new Target(shape, eye));
    for (const target of targets.sort((a, b) => a.nearest - b.nearest)) {
      const { x, y, halfX, halfY } = target;
      const middle = sectorOf(x, y);
      const corners = [-halfX, halfX].flatMap((dx) =>
        [-halfY, halfY].map(
          (dy) => ((sectorOf(x + dx, y + dy) - middle + 1.5 * SECTORS) % SECTORS) - SECTORS / 2,
        ),
      );
      for (let offset = Math.min(...corners); offset <= Math.max(...corners); offset++) {
        this.#sectors[(middle + offset + SECTORS) % SECTORS]!.push(target);
      }
    }
  }

  /** Takes a direction of length 1, in the map's frame. */
  cast(x: number, y: number, z: number): void {
    const eye = this.#eye;
    this.distance = z < 0 ? -eye.z / z : Infinity;
    this.#setNormal(0, 0, 1);
    let struck: Shape | undefined;
    for (const target of this.#sectors[sectorOf(x, y)]!) {
      if (target.nearest >= this.distance) break;
      if (z > 0 && z * target.nearest > target.z + target.halfZ) continue;
      const hit =
        target.shape.kind === "box" ? this.#box(target, x, y, z) : this.#round(target, x, y, z);
      if (hit) struck = target.shape;
    }
    const { distance } = this;
    if (distance === Infinity) return;
    this.material = struck
      ? surfaceAt(struck, eye.x + x * distance, eye.y + y * distance, eye.z + z * distance)
      : groundAt(eye.x + x * distance, eye.y + y * distance);
  }

  #box(box: Target, x: number, y: number, z: number): boolean {
    const halfX = x < 0 ? -box.halfX : box.halfX;
    const halfY = y < 0 ? -box.halfY : box.halfY;
    const halfZ = z < 0 ? -box.halfZ : box.halfZ;
    const enterX = (box.x - halfX) / x;
    const enterY = (box.y - halfY) / y;
    const enter = Math.max(enterX, enterY, (box.z - halfZ) / z);
    const leave = Math.min((box.x + halfX) / x, (box.y + halfY) / y, (box.z + halfZ) / z);
    if (!(enter > 0 && enter <= leave && enter < this.distance)) return false;
    this.distance = enter;
    if (enter === enterX) this.#setNormal(-Math.sign(x), 0, 0);
    else if (enter === enterY) this.#setNormal(0, -Math.sign(y), 0);
    else this.#setNormal(0, 0, -Math.sign(z));
    return true;
  }

  /** A cylinder's side is a sphere with height left out. No sensor looks down on a cylinder's lid. */
  #round(target: Target, x: number, y: number, z: number): boolean {
    const radius = target.halfX;
    const curved = target.shape.kind === "sphere" ? 1 : 0;
    const a = x * x + y * y + curved * z * z;
    const b = x * target.x + y * target.y + curved * z * target.z;
    const c = target.x ** 2 + target.y ** 2 + curved * target.z ** 2 - radius ** 2;
    const enter = (b - Math.sqrt(b * b - a * c)) / a;
    const height = z * enter - target.z;
    if (!(enter > 0 && enter < this.distance && Math.abs(height) <= target.halfZ)) return false;
    this.distance = enter;
    const normalX = (x * enter - target.x) / radius;
    this.#setNormal(normalX, (y * enter - target.y) / radius, (curved * height) / radius);
    return true;
  }

  #setNormal(x: number, y: number, z: number): void {
    this.normalX = x;
    this.normalY = y;
    this.normalZ = z;
  }
}

/** Rises with the angle of the direction, at a fraction of the cost of `atan2`. */
function sectorOf(x: number, y: number): number {
  const slant = x / (Math.abs(x) + Math.abs(y));
  return (((y < 0 ? 3 + slant : 1 - slant) * SECTORS) / 4) & (SECTORS - 1);
}
