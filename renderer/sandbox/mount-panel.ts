import { messageOf } from "../../engine/problem";
import { ConnectionClosed, moving } from "../../engine/rpc/rpc";
import { ROBOT_PERMISSION } from "../../preload/bridge";
import type { PanelId } from "../layout/model";
import { main } from "../main-process";
import { PanelRuns } from "../panel-host/panel-runs";
import type { PanelPolicy } from "../panel-host/panel-session";
import { mayControlRobot, type Extension } from "../state/extensions";
import { setPanelStatus, usePanels } from "../state/panels";
import { ExtensionFrame } from "./extension-frame";
import { findExtensionPanel } from "./panel-types";
import type { KeyPress } from "./protocol";

export interface ShellHooks {
  readonly keyPressed: (press: KeyPress) => void;
  readonly isBuiltIn: (panelType: string) => boolean;
}

/** Runs an extension's panel in a frame of its own. Gives the function that ends that. */
export function mountExtensionPanel(
  id: PanelId,
  extension: Extension,
  name: string,
  element: HTMLElement,
  { keyPressed, isBuiltIn }: ShellHooks,
): () => void {
  const flag = (trouble: string | undefined) => setPanelStatus(id, { trouble });
  const frame = new ExtensionFrame(extension, element, name, {
    keyPressed,
    focused: () => usePanels.setState({ selected: id }),
    troubled: flag,
    uncaughtError: (message) => flag(`It failed: ${message}`),
    expelled: () => runs.cutOff(),
  });
  const policy: PanelPolicy = {
    mayControl: () => mayControlRobot(extension.id),
    requestControl: () => main.requestPermission(extension.id, ROBOT_PERMISSION),
    requestAccess: (permission) => main.requestPermission(extension.id, permission),
    mayUpdate: (type) => isBuiltIn(type) || findExtensionPanel([extension], type) !== undefined,
    onTraffic: () => frame.countTraffic(),
  };
  const runs = new PanelRuns(id, `${extension.displayName}, ${name}`, policy, ({ setup, port }) => {
    frame.api.call.startPanel(name, setup, moving(port, port)).catch((error: unknown) => {
      if (!(error instanceof ConnectionClosed)) flag(`It failed to start: ${messageOf(error)}`);
    });
  });
  return () => {
    runs.close();
    frame.close();
    setPanelStatus(id, undefined);
  };
}
