import { sleep } from "../../../engine/util/async";

const POLL_MS = 4;

/**
 * Shows what WebGL has drawn on another, 2D canvas. Without a GPU the page would stand still until
 * each picture of a visible WebGL canvas was finished; here only the picture waits.
 */
export class ReadBack {
  readonly #gl: WebGL2RenderingContext;
  readonly #pen: CanvasRenderingContext2D;
  #bottomUp = new Uint8Array();
  #image = new ImageData(1, 1);
  isBusy = false;

  constructor(gl: WebGL2RenderingContext, canvas: HTMLCanvasElement) {
    this.#gl = gl;
    this.#pen = canvas.getContext("2d", { willReadFrequently: true })!;
  }

  /** To be called right after drawing. */
  async show(): Promise<void> {
    const gl = this.#gl;
    const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
    if (gl.isContextLost()) return;
    this.isBusy = true;
    const buffer = gl.createBuffer();
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
    gl.bufferData(gl.PIXEL_PACK_BUFFER, width * height * 4, gl.STREAM_READ);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, 0);
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED) await sleep(POLL_MS);
    if (!gl.isContextLost()) this.#copy(width, height);
    gl.deleteSync(fence);
    gl.deleteBuffer(buffer);
    this.isBusy = false;
  }

  #copy(width: number, height: number): void {
    const { canvas } = this.#pen;
    if (this.#image.width !== width || this.#image.height !== height) {
      this.#image = new ImageData((canvas.width = width), (canvas.height = height));
      this.#bottomUp = new Uint8Array(width * height * 4);
    }
    this.#gl.getBufferSubData(this.#gl.PIXEL_PACK_BUFFER, 0, this.#bottomUp);
    const rowBytes = width * 4;
    for (let row = 0; row < height; row++) {
      const from = (height - 1 - row) * rowBytes;
      this.#image.data.set(this.#bottomUp.subarray(from, from + rowBytes), row * rowBytes);
    }
    this.#pen.putImageData(this.#image, 0, 0);
  }
}
