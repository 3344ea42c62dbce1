// What passes between a panel and the window that hosts it, whether or not a sandbox lies between.
import type { RobotCapabilities } from "../../../engine/live/robot";
import type { PanelData } from "../../../engine/session/api";
import type { Nanos } from "../../../engine/time";
import type {
  AssetApi,
  RenderState,
  SeriesRange,
  SettingsTreeAction,
  VariableValue,
} from "../../../extensions-sdk/api";

/** The render state that the window knows. The rest comes with the messages. */
export const HOST_FIELDS = [
  "appSettings",
  "colorScheme",
  "connection",
  "connectionGraph",
  "earliestTime",
  "endTime",
  "isPlaying",
  "marks",
  "parameters",
  "previewTime",
  "services",
  "sharedPanelState",
  "source",
  "startTime",
  "syncedRange",
  "topics",
  "topicTypes",
  "variables",
] as const satisfies readonly (keyof RenderState)[];
export type HostField = (typeof HOST_FIELDS)[number];
export type HostState = Pick<RenderState, HostField>;

export interface PanelSetup {
  readonly initialState: unknown;
  readonly sharedState?: Record<string, unknown>;
  readonly profile?: string;
  readonly canSeek: boolean;
  readonly capabilities: RobotCapabilities;
}

/**
 * All that a panel can ask for. State and settings go as JSON text: panels put things in them that
 * cannot be posted, and a length is quick to check.
 */
export interface PanelHost extends Omit<PanelData, "sourceAsset">, AssetApi {
  /** The field's present value has been sent by the time this returns. */
  watch(field: HostField): void;
  subscribeAppSettings(keys: readonly string[]): void;
  saveState(json: string): void;
  setSharedState(state?: Record<string, unknown>): void;
  setVariable(name: string, value?: VariableValue): void;
  setPreviewTime(seconds?: number): void;
  setSyncedRange(range?: SeriesRange): void;
  seek(time: Nanos): void;
  setDefaultTitle(title?: string): void;
  updateSettings(json: string): void;
  openSettings(): void;
  /** The state of the panel that `addPanel` would update, if there is one. */
  siblingState(type: string): unknown;
  addPanel(type: string, json: string, updateIfExists: boolean): void;
  reportProblem(message: string): void;
  /** Flags the panel, or clears its flag. */
  setTrouble(reason?: string): void;
}

export interface PanelClient {
  update(state: HostState): void;
  settingsAction(action: SettingsTreeAction): void;
  /** Runs the panel's clean-up. */
  stop(): void;
}
