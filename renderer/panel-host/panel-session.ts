import * as z from "zod";

import { NO_CAPABILITIES } from "../../engine/live/robot";
import { messageOf } from "../../engine/problem";
import { guardWith } from "../../engine/rpc/guard";
import { connect, ConnectionClosed, ignoreClosed, type Connection } from "../../engine/rpc/rpc";
import type { PanelData } from "../../engine/session/api";
import { sleep } from "../../engine/util/async";
import type { AssetApi } from "../../extensions-sdk/api";
import { addPanel, findSibling, mergeConfig } from "../layout/edit";
import { configOf, newPanelId, panelType, type PanelConfig, type PanelId } from "../layout/model";
import { panelState } from "../layout/shell-keys";
import { currentLayout, editLayout, useLayouts } from "../state/layouts";
import { openPanelSettings, setPanelStatus, usePanels, usePreview } from "../state/panels";
import { addProblem, setProblems } from "../state/problems";
import { useSource } from "../state/source";
import { useSyncedRange } from "../state/synced-range";
import { setVariable } from "../state/variables";
import { PANEL_HOST_SCHEMAS } from "./argument-schemas";
import { assetApi, type AssetPolicy } from "./assets";
import { ConverterSettings } from "./converter-settings";
import { relayData, type DataRelay, type RelayPolicy } from "./data-relay";
import { HOST_STATE, type Watcher } from "./host-state";
import type { HostField, PanelClient, PanelHost, PanelSetup } from "./runtime/protocol";
import { parseSettings } from "./settings-schema";

/** How long a panel's clean-up may take to say its last words to the robot. */
const CLEAN_UP_MS = 500;
const ALLOWED_WHILE_STOPPING = new Set(["publish", "unadvertise", "callService", "setParameter"]);

const checkArguments = guardWith(PANEL_HOST_SCHEMAS);
const configSchema = z.record(z.string(), z.unknown(), "A panel's state must be an object");

/** How far a panel is trusted. */
export interface PanelPolicy extends Omit<RelayPolicy, "report">, AssetPolicy {
  /** Whether `addPanel` may show it the state of, and update, a panel of that type. */
  mayUpdate(type: string): boolean;
  onTraffic?(): void;
}

/** The window's side of one run of one panel. The panel is known by its port, not by what it says. */
export class PanelSession {
  readonly setup: PanelSetup;
  /** To be given to `runPanel`. */
  readonly port: MessagePort;
  readonly #id: PanelId;
  readonly #label: string;
  readonly #policy: PanelPolicy;
  readonly #panel: Connection<PanelClient>;
  readonly #relay: DataRelay;
  readonly #watcher: Watcher;
  readonly #watches = new Map<HostField, () => void>();
  readonly #stopWatchingConfig: () => void;
  readonly #converterSettings: ConverterSettings;
  /** The JSON of the state as the panel knows it. */
  #knownState: string;
  #isApplyingOwnChange = false;
  #isStopping = false;

  /** `onStale` is called when the panel's state is changed from outside: it has to start again. */
  constructor(id: PanelId, label: string, policy: PanelPolicy, onStale: () => void) {
    this.#id = id;
    this.#label = label;
    this.#policy = policy;
    this.#watcher = { panelType: panelType(id), appSettingKeys: [] };

    const { engine, summary } = useSource.getState();
    this.#knownState = this.#savedState();
    this.setup = {
      initialState: JSON.parse(this.#knownState),
      sharedState: usePanels.getState().shared.get(panelType(id)),
      profile: summary?.profile,
      canSeek: summary !== undefined,
      capabilities: summary?.capabilities ?? NO_CAPABILITIES,
    };
    this.#relay = relayData(engine, { ...policy, report: (message) => this.#report(message) });
    this.#converterSettings = new ConverterSettings(id, (subscriptions) => {
      this.#relay.data.subscribe(subscriptions).catch(ignoreClosed);
    });

    const { sourceAsset, ...data } = this.#relay.data;
    const { port1, port2 } = new MessageChannel();
    this.port = port2;
    this.#panel = connect<PanelClient>(
      port1,
      { ...data, ...assetApi(policy, sourceAsset), ...this.#hostApi() },
      {
        guard: (method, args) => {
          if (this.#isStopping && !ALLOWED_WHILE_STOPPING.has(method)) throw new ConnectionClosed();
          return checkArguments(method, args);
        },
        onTraffic: () => policy.onTraffic?.(),
        onError: (error) => {
          if (!this.#isStopping) this.#report(messageOf(error));
        },
      },
    );
    // `setSharedPanelState` can take a function of the present value, watched or not.
    this.#watch("sharedPanelState");
    this.#stopWatchingConfig = useLayouts.subscribe(({ current }, before) => {
      if (configOf(current.layout, id) === configOf(before.current.layout, id)) return;
      const state = this.#savedState();
      if (this.#isApplyingOwnChange) this.#knownState = state;
      else if (state !== this.#knownState) onStale();
    });
  }

  stop(): void {
    if (this.#isStopping) return;
    this.#isStopping = true;
    this.#stopWatchingConfig();
    this.#converterSettings.close();
    for (const stopWatching of this.#watches.values()) stopWatching();
    setPanelStatus(this.#id, undefined);
    setProblems(this.#id, []);
    const cleanedUp = this.#panel.call.stop().catch(() => undefined);
    void Promise.race([cleanedUp, sleep(CLEAN_UP_MS)]).then(() => this.disconnect());
  }

  /** Stops listening to the panel at once. */
  disconnect(): void {
    this.#panel.close();
    this.#relay.close();
  }

  #hostApi(): Omit<PanelHost, keyof PanelData | keyof AssetApi> & Pick<PanelData, "subscribe"> {
    const id = this.#id;
    return {
      subscribe: (subscriptions) => this.#converterSettings.subscribe(subscriptions),
      watch: (field) => this.#watch(field),
      subscribeAppSettings: (keys) => {
        this.#watcher.appSettingKeys = keys;
        this.#watch("appSettings", true);
      },
      saveState: (json) => this.#saveState(parseConfig(json)),
      setSharedState: (state) =>
        this.#applyOwnChange(() =>
          usePanels.setState(({ shared }) => ({
            shared: new Map(shared).set(panelType(id), state),
          })),
        ),
      setVariable,
      setSyncedRange: (range) => useSyncedRange.setState({ range }),
      setPreviewTime: (time) => usePreview.setState({ time }),
      seek: (time) => useSource.getState().engine?.tell.seek(time),
      setDefaultTitle: (defaultTitle) => setPanelStatus(id, { defaultTitle }),
      updateSettings: (json) =>
        setPanelStatus(id, {
          settings: { ...parseSettings(json), actionHandler: this.#panel.tell.settingsAction },
        }),
      openSettings: () => openPanelSettings(id),
      siblingState: (type) => {
        const sibling = this.#updatableSibling(type);
        return sibling && panelState(configOf(currentLayout(), sibling));
      },
      addPanel: (type, json, updateIfExists) => {
        const sibling = updateIfExists ? this.#updatableSibling(type) : undefined;
        const config = parseConfig(json);
        editLayout((layout) =>
          sibling
            ? mergeConfig(layout, sibling, config)
            : addPanel(layout, newPanelId(type), config, { beside: id, side: "right" }),
        );
      },
      reportProblem: (message) => this.#report(message),
      setTrouble: (trouble) => setPanelStatus(id, { trouble }),
    };
  }

  #watch(field: HostField, anew = false): void {
    if (this.#watches.has(field) && !anew) return;
    this.#watches.get(field)?.();
    const stop = HOST_STATE[field]((value: unknown) => {
      // The panel has applied its own change already, and may have made a newer one since.
      if (!this.#isApplyingOwnChange) this.#panel.tell.update({ [field]: value });
    }, this.#watcher);
    this.#watches.set(field, stop);
  }

  #saveState(change: PanelConfig): void {
    const merged = mergeConfig(currentLayout(), this.#id, panelState(change));
    if (JSON.stringify(panelState(configOf(merged, this.#id))) === this.#knownState) return;
    this.#applyOwnChange(() => editLayout(() => merged, this.#id));
  }

  #applyOwnChange(apply: () => void): void {
    this.#isApplyingOwnChange = true;
    try {
      apply();
    } finally {
      this.#isApplyingOwnChange = false;
    }
  }

  #savedState(): string {
    return JSON.stringify(panelState(configOf(currentLayout(), this.#id)));
  }

  #updatableSibling(type: string): PanelId | undefined {
    return this.#policy.mayUpdate(type) ? findSibling(currentLayout(), this.#id, type) : undefined;
  }

  #report(message: string): void {
    // The engine has reported a topic that cannot be decoded, in the same words.
    const isKnown = useSource
      .getState()
      .summary?.topics.some(({ name }) => message.startsWith(`${name} `));
    addProblem(this.#id, {
      severity: "error",
      message: isKnown ? message : `${this.#label}: ${message}`,
    });
  }
}

function parseConfig(json: string): PanelConfig {
  const parsed = configSchema.safeParse(JSON.parse(json));
  if (!parsed.success) throw new Error(parsed.error.issues[0]?.message);
  return parsed.data;
}
