// Runs a panel on Sightline's own engine and panel runtime, in any test runner that has a DOM.
import { messageOf } from "../../engine/problem";
import { connect, moving } from "../../engine/rpc/rpc";
import type { PanelData, SessionApi, SessionClient } from "../../engine/session/api";
import { serveSession } from "../../engine/session/session";
import { fromSeconds, toTime } from "../../engine/time";
import { sleep } from "../../engine/util/async";
import type { PanelClient, PanelHost } from "../../renderer/panel-host/runtime/protocol";
import { runPanel } from "../../renderer/panel-host/runtime/run-panel";
import type {
  ExtensionContext,
  InitPanel,
  SettingsTree,
  SettingsTreeAction,
  VariableValue,
} from "../api";
import { memorySource, type TestTopic } from "./memory-source";

export type { TestTopic };

export interface TestSetup {
  /** Which of the extension's panels to start; the first by default. */
  readonly panel?: string;
  readonly topics?: Readonly<Record<string, TestTopic>>;
  readonly initialState?: Readonly<Record<string, unknown>>;
  readonly variables?: Readonly<Record<string, VariableValue>>;
  /** With this, the panel can publish, call these services and set parameters. */
  readonly robot?: { readonly services?: Readonly<Record<string, (request: unknown) => unknown>> };
}

/** What the panel has done so far. */
export interface PanelRecord {
  savedState: Record<string, unknown>;
  settings?: Omit<SettingsTree, "actionHandler">;
  title?: string;
  readonly variables: Map<string, VariableValue>;
  readonly parameters: Map<string, unknown>;
  readonly published: { topic: string; message: unknown }[];
  readonly addedPanels: { type: string; state: unknown }[];
  /** Errors that it threw, and problems that it reported. */
  readonly problems: string[];
}

/** Each action resolves once the panel has rendered what follows from it. */
export interface TestPanel extends PanelRecord {
  readonly element: HTMLElement;
  seek(seconds: number): Promise<void>;
  /** Delivers every message up to that time. */
  playTo(seconds: number): Promise<void>;
  setVariable(name: string, value: VariableValue): Promise<void>;
  sendSettingsAction(action: SettingsTreeAction): Promise<void>;
  /** For after something that the test has done to `element`. */
  settle(): Promise<void>;
  close(): Promise<void>;
}

/** Longer than the engine waits for other readers of a range. */
const QUIET_MS = 30;
const ignore = () => undefined;

export async function startPanel(
  activate: (extension: ExtensionContext) => unknown,
  setup: TestSetup = {},
): Promise<TestPanel> {
  const initPanel = await findPanel(activate, setup.panel);
  const { initialState = {}, robot } = setup;
  const record: PanelRecord = {
    savedState: { ...initialState },
    variables: new Map(Object.entries(setup.variables ?? {})),
    parameters: new Map(),
    published: [],
    addedPanels: [],
    problems: [],
  };
  function report(message?: string): void {
    if (message) record.problems.push(message);
  }

  let traffic = 0;
  const counting = {
    onTraffic: () => traffic++,
    onError: (error: unknown) => report(messageOf(error)),
  };
  async function settle(): Promise<void> {
    for (let seen = -1; seen !== traffic;) {
      seen = traffic;
      await sleep(QUIET_MS);
    }
  }
  const acting =
    <Args extends unknown[]>(act: (...args: Args) => void) =>
    (...args: Args) => {
      act(...args);
      return settle();
    };

  const [sessionPorts, dataPorts, panelPorts] = [
    new MessageChannel(),
    new MessageChannel(),
    new MessageChannel(),
  ];
  let now = 0n;
  const client: Partial<SessionClient> = {
    derivationProblems: ignore,
    sourceChanged({ topics }) {
      panel.tell.update({
        topics: topics.map(({ name, schemaName }) => ({ name, schemaName, datatype: schemaName })),
      });
    },
    playbackChanged: ({ time }) => void (now = time),
  };
  const engine = connect<SessionApi>(sessionPorts.port1, client, counting);
  const data = connect<PanelData>(dataPorts.port1, {}, counting);

  function setVariable(name: string, value?: VariableValue): void {
    if (value === undefined) record.variables.delete(name);
    else record.variables.set(name, value);
    sendVariables();
  }
  function sendVariables(): void {
    panel.tell.update({ variables: record.variables });
    engine.tell.setVariables(record.variables);
  }

  const own: Partial<PanelHost> = {
    watch: ignore,
    subscribeAppSettings: ignore,
    setSharedState: ignore,
    openSettings: ignore,
    siblingState: ignore,
    setVariable,
    seek: engine.tell.seek,
    setPreviewTime: (previewTime) => panel.tell.update({ previewTime }),
    saveState: (json) =>
      void (record.savedState = { ...record.savedState, ...(JSON.parse(json) as object) }),
    updateSettings: (json) => void (record.settings = JSON.parse(json) as PanelRecord["settings"]),
    setDefaultTitle: (title) => void (record.title = title),
    addPanel: (type, json) => void record.addedPanels.push({ type, state: JSON.parse(json) }),
    reportProblem: report,
    setTrouble: report,
    advertise: () => Promise.resolve(),
    unadvertise: () => Promise.resolve(),
    publish: (topic, message) => Promise.resolve(void record.published.push({ topic, message })),
    setParameter: (name, value) => Promise.resolve(void record.parameters.set(name, value)),
    async callService(name, request) {
      const service = robot?.services?.[name];
      if (!service) throw new Error(`There is no service ${name}`);
      return await service(request);
    },
  };
  // All else goes to the engine.
  const host = new Proxy(own, {
    get: (target, name: keyof PanelData & keyof PanelHost) => target[name] ?? data.call[name],
    getOwnPropertyDescriptor: () => ({ configurable: true }),
  });
  const panel = connect<PanelClient>(panelPorts.port1, host, counting);

  const source = memorySource(setup.topics ?? {});
  await serveSession(source, sessionPorts.port2, ({ message }) => report(message));
  engine.tell.attachPanel(0, moving(dataPorts.port2, dataPorts.port2));
  sendVariables();
  const { start, end } = source.info.span!;
  panel.tell.update({
    startTime: toTime(start),
    endTime: toTime(end),
    colorScheme: "dark",
    parameters: new Map(),
  });

  const element = document.body.appendChild(document.createElement("div"));
  const isLive = robot !== undefined;
  const capabilities = { publish: isLive, services: isLive, parameters: isLive };
  runPanel(initPanel, element, { initialState, canSeek: true, capabilities }, panelPorts.port2);
  await settle();

  return Object.assign(record, {
    element,
    settle,
    seek: acting((seconds: number) => engine.tell.seek(fromSeconds(seconds))),
    playTo: acting((seconds: number) => engine.tell.step({ by: fromSeconds(seconds) - now })),
    setVariable: acting(setVariable),
    sendSettingsAction: acting(panel.tell.settingsAction),
    async close() {
      await panel.call.stop();
      await engine.call.detachPanel(0);
      for (const connection of [panel, data, engine]) connection.close();
      element.remove();
    },
  });
}

async function findPanel(
  activate: (extension: ExtensionContext) => unknown,
  wanted?: string,
): Promise<InitPanel> {
  const panels = new Map<string, InitPanel>();
  await activate({
    mode: "test",
    registerPanel: ({ name, initPanel }) => void panels.set(name, initPanel),
    registerMessageConverter: ignore,
    registerTopicAliases: ignore,
  });
  const initPanel = wanted === undefined ? [...panels.values()][0] : panels.get(wanted);
  if (!initPanel)
    throw new Error(`The extension registers no panel${wanted ? ` named "${wanted}"` : ""}`);
  return initPanel;
}
