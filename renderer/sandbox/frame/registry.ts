import type {
  ExtensionContext,
  InitPanel,
  MessageEvent,
  SettingsTreeAction,
  TopicAliasFunction,
} from "../../../extensions-sdk/api";
import type { ConverterRegistration, Registrations, VariableRecord } from "../protocol";

/** Lichtblick's addition to a schema converter. `handler` changes the config in place. */
interface PanelSettings {
  settings(config: unknown): unknown;
  handler(action: SettingsTreeAction, config: unknown): void;
  readonly defaultConfig?: unknown;
}

export interface SchemaConverter {
  readonly type?: "schema";
  readonly fromSchemaName: string;
  readonly toSchemaName: string;
  readonly panelSettings?: Readonly<Record<string, PanelSettings | undefined>>;
  converter(
    message: unknown,
    event: MessageEvent,
    variables: VariableRecord,
    context: object,
  ): unknown;
}

export interface TopicConverter {
  readonly type: "topic";
  readonly inputTopics: readonly string[];
  readonly outputTopic: string;
  readonly outputSchemaName?: string;
  readonly outputSchemaDescription?: unknown;
  /** The earlier names of the two above. */
  readonly schemaName?: string;
  readonly schemaDescription?: unknown;
  readonly watchVariables?: readonly string[];
  create(variables: VariableRecord): (event: MessageEvent) => unknown;
}

const UNSUPPORTED = [
  "registerDataLoader",
  "registerCameraModel",
  "registerVideoDecoder",
  "registerUserScriptUtility",
];

/** What the extension has registered in this frame. */
export class Registry {
  readonly panels = new Map<string, InitPanel>();
  readonly converters: (SchemaConverter | TopicConverter)[] = [];
  readonly aliasFunctions: TopicAliasFunction[] = [];

  /** The object that `activate` gets. */
  context(
    onChange: (all: Registrations) => void,
    warn: (message: string) => void,
  ): ExtensionContext {
    let isQueued = false;
    const registering =
      <Value>(add: (value: Value) => unknown) =>
      (value: Value) => {
        add(value);
        if (isQueued) return;
        isQueued = true;
        queueMicrotask(() => {
          isQueued = false;
          onChange(this.#describe());
        });
      };
    const refusals = UNSUPPORTED.map(
      (name) => [name, () => warn(`It calls ${name}, which Sightline does not support`)] as const,
    );
    return {
      ...Object.fromEntries(refusals),
      mode: "production",
      registerPanel: registering(({ name, initPanel }) => this.panels.set(name, initPanel)),
      registerMessageConverter: registering((converter: unknown) =>
        this.converters.push(converter as SchemaConverter | TopicConverter),
      ),
      registerTopicAliases: registering((compute) => this.aliasFunctions.push(compute)),
    };
  }

  #describe(): Registrations {
    return {
      panels: [...this.panels.keys()],
      converters: this.converters.map(describeConverter),
      hasAliases: this.aliasFunctions.length > 0,
    };
  }
}

function describeConverter(converter: SchemaConverter | TopicConverter): ConverterRegistration {
  if (converter.type === "topic") {
    return {
      kind: "topic",
      inputs: converter.inputTopics,
      topic: converter.outputTopic,
      schemaName: converter.outputSchemaName ?? converter.schemaName ?? "",
      schemaDescription: converter.outputSchemaDescription ?? converter.schemaDescription,
      watchVariables: converter.watchVariables ?? [],
    };
  }
  const settings = Object.entries(converter.panelSettings ?? {});
  return {
    kind: "schema",
    from: converter.fromSchemaName,
    to: converter.toSchemaName,
    settingsDefaults: Object.fromEntries(
      settings.map(([type, it]) => [type, it?.defaultConfig ?? {}]),
    ),
  };
}
