import { WebGLRenderer } from "three";

export const NO_WEBGL = "WebGL 2 is not available on this machine";

let isSoftware: boolean | undefined;

/** Whether the CPU stands in for a GPU, which makes every pixel and picture costly. */
export function isSoftwareGl(): boolean {
  if (isSoftware === undefined) {
    const gl = new OffscreenCanvas(1, 1).getContext("webgl2");
    const info = gl?.getExtension("WEBGL_debug_renderer_info");
    const name = String(info && gl?.getParameter(info.UNMASKED_RENDERER_WEBGL));
    isSoftware = /llvmpipe|softpipe|swiftshader|basic render/i.test(name);
    gl?.getExtension("WEBGL_lose_context")?.loseContext();
  }
  return isSoftware;
}

/** `undefined` without WebGL. */
export function createRenderer(
  canvas: HTMLCanvasElement,
  alpha: boolean,
): WebGLRenderer | undefined {
  const context = canvas.getContext("webgl2", {
    alpha,
    antialias: !isSoftwareGl(),
    stencil: false,
  });
  return context ? new WebGLRenderer({ canvas, context }) : undefined;
}

/** A page gets only so many contexts, so this does not wait for the garbage collector. */
export function destroyRenderer(renderer: WebGLRenderer): void {
  renderer.dispose();
  if (!renderer.getContext().isContextLost()) renderer.forceContextLoss();
}
