import { messageOf } from "../../../engine/problem";
import { connect, ignoreClosed, type Port } from "../../../engine/rpc/rpc";
import { fromSeconds, fromTime } from "../../../engine/time";
import type {
  InitPanel,
  PanelExtensionContext,
  SettingsTree,
  Subscription,
  Time,
} from "../../../extensions-sdk/api";
import { Handles } from "./handles";
import { MessageDecoder } from "./message-decoder";
import { Preloader } from "./preloader";
import type { PanelClient, PanelHost, PanelSetup } from "./protocol";
import { RenderLoop } from "./render-loop";
import { robotMethods } from "./robot-methods";

/**
 * The one implementation of `PanelExtensionContext`, for built-in panels and extensions alike.
 * Starts a panel in a new element inside `parent`, and gives the function that stops it.
 */
export function runPanel(
  initPanel: InitPanel,
  parent: HTMLElement,
  setup: PanelSetup,
  port: Port,
): () => void {
  let onSettingsAction: SettingsTree["actionHandler"] | undefined;
  let cleanUp: unknown;

  const client: PanelClient = {
    update: (state) => loop.update(state),
    settingsAction: (action) => onSettingsAction?.(action),
    stop,
  };
  const host = connect<PanelHost>(port, client, { onError: report });
  const { call, tell } = host;
  const decoder = new MessageDecoder(({ message }) => tell.reportProblem(message));
  const loop = new RenderLoop(host, decoder);
  const handles = new Handles(host, decoder);
  const preloader = new Preloader(handles, (allFrames) => loop.update({ allFrames }));
  loop.update({ sharedPanelState: setup.sharedState, didSeek: false });

  function report(error: unknown): void {
    tell.reportProblem(messageOf(error));
  }

  function subscribe(list: readonly Subscription[] | readonly string[]): void {
    // The old string form has always preloaded.
    const subscriptions = list.map((it) =>
      typeof it === "string" ? { topic: it, preload: true } : it,
    );
    tell.subscribe(
      subscriptions.map(({ topic, convertTo, keepLast }: Subscription) => ({
        topic,
        convertTo,
        keepLast,
      })),
    );
    preloader.follow(subscriptions);
  }

  function stop(): void {
    loop.stop();
    preloader.follow([]);
    const run = cleanUp;
    cleanUp = undefined;
    try {
      if (typeof run === "function") (run as () => void)();
    } finally {
      panelElement.remove();
      // The host is still waiting for the answer to its `stop`.
      setTimeout(() => host.close());
    }
  }

  const panelElement = document.createElement("div");
  panelElement.style.cssText = "position: relative; width: 100%; height: 100%; overflow: hidden";
  const subscribeMessageRange: PanelExtensionContext["subscribeMessageRange"] = (args) =>
    handles.subscribeRange(args);

  const context: PanelExtensionContext = {
    panelElement,
    initialState: setup.initialState,
    dataSourceProfile: setup.profile,
    get onRender() {
      return loop.onRender;
    },
    set onRender(onRender) {
      loop.onRender = onRender;
    },
    watch(field) {
      loop.watch(field);
      if (field === "allFrames") preloader.enable();
    },
    subscribe,
    unsubscribeAll: () => subscribe([]),
    subscribeMessageRange,
    UNSTABLE_subscribeMessageRange: subscribeMessageRange,
    unstable_subscribeMessageRange: subscribeMessageRange,
    subscribeAppSettings: (keys) => tell.subscribeAppSettings([...keys]),
    saveState: (state) => tell.saveState(toJson(state)),
    setSharedPanelState(next) {
      const sharedPanelState =
        typeof next === "function" ? next(loop.state.sharedPanelState) : next;
      loop.update({ sharedPanelState });
      tell.setSharedState(sharedPanelState);
    },
    setVariable: tell.setVariable,
    setParameter: tell.setParameter,
    setPreviewTime: tell.setPreviewTime,
    setDefaultPanelTitle: tell.setDefaultTitle,
    ...(setup.canSeek && {
      seekPlayback: (time: number | Time) =>
        tell.seek(typeof time === "number" ? fromSeconds(time) : fromTime(time)),
    }),
    ...robotMethods(host, setup.capabilities),
    updatePanelSettingsEditor({ actionHandler, ...tree }) {
      onSettingsAction = actionHandler;
      tell.updateSettings(toJson(tree));
    },
    layout: {
      addPanel(request) {
        const { type, updateIfExists = false } = request;
        const add = (existing?: unknown) =>
          tell.addPanel(type, toJson(request.getState(existing)), updateIfExists);
        if (updateIfExists) call.siblingState(type).then(add).catch(ignoreClosed).catch(report);
        else add();
      },
    },
    sightline: {
      watch: (field) => loop.watch(field),
      openSeries: (query, onChange) => handles.openSeries(query, onChange),
      setSyncedRange: tell.setSyncedRange,
      readMessages: (window) => handles.readWindow(window),
      fetchAsset: call.fetchAsset,
      chooseAsset: call.chooseAsset,
      forgetAssets: call.forgetAssets,
      describeType: call.describeType,
      openSettings: () => tell.openSettings(),
      reportProblem: tell.reportProblem,
    },
  };

  parent.append(panelElement);
  try {
    cleanUp = initPanel(context);
  } catch (error) {
    tell.setTrouble(`It failed to start: ${messageOf(error)}`);
  }
  return stop;
}

function toJson(value: unknown): string {
  return JSON.stringify(value ?? {}, (_key, item: unknown) =>
    typeof item === "bigint" ? String(item) : item,
  );
}
