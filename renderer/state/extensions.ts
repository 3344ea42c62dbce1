import { create } from "zustand";

import {
  ROBOT_PERMISSION,
  type ExtensionInfo,
  type PermissionDecision,
} from "../../preload/bridge";
import { main } from "../main-process";
import type { Registrations } from "../sandbox/protocol";

export interface Extension extends ExtensionInfo {
  /** Changes whenever all of the extension's frames have to start again. */
  readonly run: string;
  /** It has no frames, while it is being restarted, disabled or removed. */
  readonly isStopped?: boolean;
  /** Absent until it has been activated. */
  readonly registrations?: Registrations;
  /** Why its converters are out of service. */
  readonly trouble?: string;
}

interface ExtensionsState {
  readonly extensions: readonly Extension[];
  readonly permissions: readonly PermissionDecision[];
}

export const useExtensions = create<ExtensionsState>(() => ({ extensions: [], permissions: [] }));

export function findExtension(id: string): Extension | undefined {
  return useExtensions.getState().extensions.find((extension) => extension.id === id);
}

export function setInstalled(installed: readonly ExtensionInfo[]): void {
  const extensions = installed.map((info) => {
    const known = findExtension(info.id);
    const isSame = known?.revision === info.revision && known.enabled === info.enabled;
    return isSame ? known : { ...info, run: crypto.randomUUID() };
  });
  useExtensions.setState({ extensions });
}

export function updateExtension(id: string, change: Partial<Extension>): void {
  useExtensions.setState(({ extensions }) => ({
    extensions: extensions.map((each) => (each.id === id ? { ...each, ...change } : each)),
  }));
}

/** All of an extension's frames share a process, so they all start again. */
export async function restartExtension(id: string): Promise<void> {
  await main.stopExtension(id);
  updateExtension(id, { run: crypto.randomUUID(), isStopped: false, trouble: undefined });
}

export async function disableExtension(id: string): Promise<void> {
  await main.stopExtension(id);
  await main.setExtensionEnabled(id, false);
}

export async function removeExtension(id: string): Promise<void> {
  await main.stopExtension(id);
  await main.removeExtension(id);
}

/** `undefined` until the user has decided. */
export function mayControlRobot(id: string): boolean | undefined {
  return useExtensions
    .getState()
    .permissions.find((it) => it.subject === id && it.permission === ROBOT_PERMISSION)?.granted;
}
