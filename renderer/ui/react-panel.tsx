// What it takes to write a panel as a React component, on the public API alone.
import {
  useCallback,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
  type ComponentType,
} from "react";
import { createRoot } from "react-dom/client";
import type * as z from "zod";

import { messageOf } from "../../engine/problem";
import type {
  InitPanel,
  PanelExtensionContext,
  RenderState,
  SettingsTree,
  SightlineRenderState,
} from "../../extensions-sdk/api";

export interface PanelProps {
  readonly context: PanelExtensionContext;
}

export function reactPanel(Panel: ComponentType<PanelProps>): InitPanel {
  return (context) => {
    Object.assign(context.panelElement.style, { display: "flex", flexDirection: "column" });
    const root = createRoot(context.panelElement, {
      // A failed render is how a panel gets flagged, with a way to start it again.
      onUncaughtError(error) {
        context.onRender = () => {
          throw new Error(messageOf(error));
        };
        context.watch("didSeek");
      },
    });
    root.render(<Panel context={context} />);
    return () => root.unmount();
  };
}

const SIGHTLINE_FIELDS: Record<keyof SightlineRenderState, true> = {
  topicTypes: true,
  source: true,
  isPlaying: true,
  marks: true,
  syncedRange: true,
  earliestTime: true,
  connection: true,
  services: true,
  connectionGraph: true,
};

/**
 * The latest values of `fields`, as React state. `onRender` sees every render, with the further
 * fields that it names, so that what changes each frame need not pass through React.
 */
export function useRenderState<Field extends keyof RenderState>(
  context: PanelExtensionContext,
  fields: readonly Field[],
  perFrame?: {
    readonly fields: readonly (keyof RenderState)[];
    onRender(state: RenderState): void;
  },
): Pick<RenderState, Field> {
  const [state, setState] = useState<RenderState>({});
  const latest = useRef({ fields, perFrame });
  latest.current = { fields, perFrame };

  useLayoutEffect(() => {
    for (const field of [...latest.current.fields, ...(latest.current.perFrame?.fields ?? [])]) {
      if (field in SIGHTLINE_FIELDS) context.sightline.watch(field as keyof SightlineRenderState);
      else context.watch(field as Exclude<typeof field, keyof SightlineRenderState>);
    }
    let shown: RenderState = {};
    context.onRender = (next, done) => {
      latest.current.perFrame?.onRender(next);
      if (latest.current.fields.some((field) => next[field] !== shown[field]))
        setState((shown = next));
      done();
    };
  }, [context]);
  return state;
}

export type ChangeConfig<Config> = (
  change: Partial<Config> | ((config: Config) => Partial<Config>),
) => void;

/**
 * The panel's saved state. The schema should `catch` each field, since layouts come from anywhere.
 * Only changed keys are saved, so whatever else a layout holds for the panel survives.
 */
export function useConfig<Config extends object>(
  context: PanelExtensionContext,
  schema: z.ZodType<Config>,
): [Config, ChangeConfig<Config>] {
  const [config, setConfig] = useState(() => schema.parse(context.initialState));
  const latest = useRef(config);
  const changeConfig = useCallback<ChangeConfig<Config>>(
    (change) => {
      const changed = typeof change === "function" ? change(latest.current) : change;
      setConfig((latest.current = schema.parse({ ...latest.current, ...changed })));
      // JSON has no `undefined`; `null` is what clears a saved key.
      context.saveState(
        Object.fromEntries(Object.entries(changed).map(([key, it]) => [key, it ?? null])),
      );
    },
    [context, schema],
  );
  return [config, changeConfig];
}

/** Shows a settings tree, sending it again only when it has changed. */
export function useSettingsTree(context: PanelExtensionContext, tree: SettingsTree): void {
  const latest = useRef(tree);
  latest.current = tree;
  const json = JSON.stringify(tree);
  useEffect(() => {
    context.updatePanelSettingsEditor({
      ...latest.current,
      actionHandler: (action) => latest.current.actionHandler(action),
    });
  }, [context, json]);
}
