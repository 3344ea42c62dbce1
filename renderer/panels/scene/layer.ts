import type { Object3D, Raycaster, Vector2 } from "three";

import type { Pose, Vector } from "../../../engine/transforms/pose";
import type { TransformTree } from "../../../engine/transforms/tree";
import type {
  MessageEvent,
  SettingsTreeNode,
  SightlinePanelApi,
} from "../../../extensions-sdk/api";
import type { Input, Kind } from "./messages/schemas";

export interface Need extends Input {
  readonly keepLast?: number;
}

export interface Probe {
  readonly caster: Raycaster;
  /** How far a click may miss, in metres, at a distance from the camera. */
  readonly slackAt: (distance: number) => number;
}

export interface Hit {
  readonly distance: number;
  readonly point: Vector;
  readonly details: () => Record<string, unknown>;
}

/** What a layer can ask of the world that it is in. */
export interface LayerHost {
  readonly api: SightlinePanelApi;
  readonly tree: TransformTree;
  /** In CSS pixels. */
  readonly viewport: Vector2;
  /** As saved in the layout, so of any shape. */
  readonly settings: unknown;
  readonly inputs: readonly Input[];
  /** Where the recording starts, in seconds. */
  readonly start: number;
  /** Where a frame is, by default now. If that is unknown, the user is told why. */
  poseOf(frame: string, time?: number): Pose | undefined;
  /** Shows a problem on this layer in place of the last one with that key, or clears that. */
  report(key: string, problem: string | undefined): void;
  redraw(): void;
  /** Redraws, and waits for that. */
  drawn(): Promise<void>;
}

/** Draws one topic, or one thing that the user has added. */
export interface Layer {
  readonly root: Object3D;
  needs?(): readonly Need[];
  /** What this or `update` throws is shown as the layer's problem. */
  receive?(event: MessageEvent, kind: Kind): void;
  /** Forgets its messages, after a seek. */
  reset?(): void;
  /** Takes up changed settings. */
  restyle(): void;
  /** Before each draw; tells whether it looks different. `origin` lies near the camera. */
  update(origin: Vector): boolean;
  settingsNode(): SettingsTreeNode;
  pick(probe: Probe): Hit | undefined;
  dispose(): void;
}
