import { contextBridge, ipcRenderer, webUtils } from "electron";

import { IPC_CHANNEL, type Bridge } from "./bridge";

const bridge: Bridge = {
  send: (packet) => ipcRenderer.send(IPC_CHANNEL, packet),
  listen(receive) {
    ipcRenderer.on(IPC_CHANNEL, (_event, packet: unknown) => receive(packet));
  },
  pathOf: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld("sightlineBridge", bridge);
