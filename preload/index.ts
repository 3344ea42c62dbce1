import { contextBridge, ipcRenderer, webUtils } from "electron";

import { IPC_CHANNEL, PORT_CHANNEL, type Bridge } from "./bridge";

const bridge: Bridge = {
  send: (packet) => ipcRenderer.send(IPC_CHANNEL, packet),
  listen(receive) {
    ipcRenderer.on(IPC_CHANNEL, (_event, packet: unknown) => receive(packet));
  },
  pathOf: (file) => webUtils.getPathForFile(file),
};

ipcRenderer.on(PORT_CHANNEL, ({ ports }) => window.postMessage(PORT_CHANNEL, "/", ports));
contextBridge.exposeInMainWorld("sightlineBridge", bridge);
