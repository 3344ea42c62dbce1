import { readdirSync } from "node:fs";

import { app } from "electron";

/** Linux's nodes for graphics cards: the kernel's own, NVIDIA's, Jetson's and WSL's. */
const GPU_DEVICE = /^(dri|nvidia.*|nvgpu|nvhost-gpu|mali\d*|dxg)$/;

/** Without a GPU, Chromium's software compositor is far cheaper than compositing through GL. */
export function chooseCompositor(): void {
  if (process.platform === "linux" && !readdirSync("/dev").some((name) => GPU_DEVICE.test(name)))
    app.commandLine.appendSwitch("disable-gpu-compositing");
}
