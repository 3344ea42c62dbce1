import { readdirSync } from "node:fs";

import { app } from "electron";

/** Linux's nodes for graphics cards: the kernel's own, NVIDIA's, Jetson's and WSL's. */
const GPU_DEVICE = /^(dri|nvidia.*|nvgpu|nvhost-gpu|mali\d*|dxg)$/;

const hasGpu = () =>
  process.platform !== "linux" || readdirSync("/dev").some((name) => GPU_DEVICE.test(name));

export function setUpGraphics(): void {
  // Chromium would keep WebGL from the window for good, once its GPU process had crashed.
  app.disableDomainBlockingFor3DAPIs();
  // Without a GPU, the software compositor is far cheaper than compositing through GL.
  if (!hasGpu() && !app.commandLine.hasSwitch("enable-gpu-compositing"))
    app.commandLine.appendSwitch("disable-gpu-compositing");
}
