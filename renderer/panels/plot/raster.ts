/**
 * A layer that is drawn by the CPU. A canvas takes far longer over tens of thousands of tiny
 * rectangles than it takes to set their pixels, above all where the GPU is emulated.
 */
export class Raster {
  readonly canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true })!;
  readonly #inks = new Map<string, number>();
  #image = new ImageData(1, 1);
  #pixels = new Uint32Array(1);
  #width = 1;
  #height = 1;

  clear(width: number, height: number): void {
    if (width === this.#width && height === this.#height) {
      this.#pixels.fill(0);
      return;
    }
    [this.#width, this.#height] = [width, height];
    Object.assign(this.canvas.canvas, { width, height });
    this.#image = new ImageData(width, height);
    this.#pixels = new Uint32Array(this.#image.data.buffer);
  }

  /** A CSS colour as a pixel. */
  inkOf(color: string): number {
    let ink = this.#inks.get(color);
    if (ink === undefined) {
      this.canvas.clearRect(0, 0, 1, 1);
      this.canvas.fillStyle = color;
      this.canvas.fillRect(0, 0, 1, 1);
      ink = new Uint32Array(this.canvas.getImageData(0, 0, 1, 1).data.buffer)[0]!;
      this.#inks.set(color, ink);
    }
    return ink;
  }

  /** At least one pixel. */
  fillColumn(x: number, top: number, bottom: number, ink: number): void {
    const width = this.#width;
    if (!(x >= 0 && x < width)) return;
    const first = Math.round(top);
    const end = Math.min(this.#height, Math.max(first + 1, Math.round(bottom)));
    for (let row = Math.max(0, first); row < end; row++) this.#pixels[row * width + x] = ink;
  }

  /** Replaces all that is on the canvas with the columns. */
  flush(): void {
    this.canvas.putImageData(this.#image, 0, 0);
  }
}
