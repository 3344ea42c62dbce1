// What passes between the window and an extension's frame, apart from a running panel's traffic.
import type { TransformSetup } from "../../engine/derived/derivation";
import type { MessageBatch } from "../../engine/source/batch";
import type {
  BaseTopic,
  SettingsTreeAction,
  TopicAlias,
  VariableValue,
} from "../../extensions-sdk/api";
import type { TransformOutput } from "../derived/transform-output";
import type { PanelSetup } from "../panel-host/runtime/protocol";

export type VariableRecord = Readonly<Record<string, VariableValue>>;

export type ConverterRegistration =
  | {
      readonly kind: "schema";
      readonly from: string;
      readonly to: string;
      /** The default topic settings, by the type of panel that offers them. */
      readonly settingsDefaults: Readonly<Record<string, unknown>>;
    }
  | {
      readonly kind: "topic";
      readonly inputs: readonly string[];
      readonly topic: string;
      readonly schemaName: string;
      readonly schemaDescription?: unknown;
      readonly watchVariables: readonly string[];
    };

/** What `activate` has registered. Converters are known by their place in the list. */
export interface Registrations {
  readonly panels: readonly string[];
  readonly converters: readonly ConverterRegistration[];
  readonly hasAliases: boolean;
}

export interface KeyPress {
  readonly key: string;
  readonly ctrlKey: boolean;
  readonly metaKey: boolean;
  readonly shiftKey: boolean;
  readonly altKey: boolean;
}

/** The frame runs the extension's code, so nothing that it returns can be trusted. */
export interface FrameApi {
  ping(): void;
  setColorScheme(scheme: "dark" | "light"): void;
  /** Evaluates the bundle and runs its `activate`. */
  activate(main: string): Promise<void>;
  startPanel(name: string, setup: PanelSetup, port: MessagePort): Promise<void>;

  computeAliases(topics: BaseTopic[], variables: VariableRecord): TopicAlias[];
  startConverter(
    instance: number,
    index: number,
    setup: TransformSetup,
    variables: VariableRecord,
  ): void;
  runConverter(instance: number, batch: MessageBatch): Promise<TransformOutput>;
  stopConverter(instance: number): void;
  /** Both give JSON: a settings node, and the changed config. */
  describeTopicSettings(index: number, panelType: string, config: unknown): string;
  changeTopicSettings(
    index: number,
    panelType: string,
    config: unknown,
    action: SettingsTreeAction,
  ): string;
}

export interface FrameHost {
  registered(registrations: Registrations): void;
  reportProblem(severity: "error" | "warning", message: string): void;
  uncaughtError(message: string): void;
  /** A key that the extension had no use for. */
  keyPressed(press: KeyPress): void;
  /** The user has pointed into the frame. */
  focused(): void;
  /** The extension has called `alert`. */
  alert(message: string): void;
}
