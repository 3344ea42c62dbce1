import { Box, LocateFixed, MapPin, Ruler, Square } from "lucide-react";
import { useEffect, useMemo, useRef, useState } from "react";

import { messageOf } from "../../../engine/problem";
import { recordOf } from "../../../engine/util/values";
import { IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { usePathDrop } from "../../ui/path-drag";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { NO_WEBGL } from "../scene/gl";
import { drawableInputs, topicPlans } from "../scene/layers";
import { inputsOf } from "../scene/messages/schemas";
import { ProblemChip } from "../scene/ProblemChip";
import { changeAt } from "../scene/saved-state";
import styles from "../scene/Stage.module.css";
import { readStyle } from "../scene/style";
import { useSnapshot } from "../scene/use-snapshot";
import { WORLD_FIELDS } from "../scene/world";
import { performAction } from "./actions";
import { CAMERA, configSchema, SCENE } from "./config";
import { Inspector } from "./Inspector";
import { ownPlans } from "./plans";
import { PUBLISH } from "./publish";
import { settingsNodes } from "./settings";
import { useTools } from "./use-tools";
import { View, type ViewClient } from "./view";

function ThreeD({ context }: PanelProps) {
  const api = context.sightline;
  const [config, change] = useConfig(context, configSchema);
  const client = useRef<ViewClient>(undefined);
  const [view] = useState(
    () =>
      new View(context, {
        painted: () => client.current?.painted(),
        clicked: (at) => client.current?.clicked(at),
        cameraMoved: (state) => client.current?.cameraMoved(state),
      }),
  );
  const { world } = view;
  const {
    topics,
    colorScheme = "dark",
    parameters,
  } = useRenderState(context, ["topics", "colorScheme", "parameters"], {
    fields: WORLD_FIELDS,
    onRender: (state) => world.advance(state),
  });
  const inputs = useMemo(() => inputsOf(topics), [topics]);
  const tools = useTools(context, view, readStyle(PUBLISH, config.publish));
  const [loads, setLoads] = useState(0);
  const canPublish = context.publish !== undefined;
  const { enableStats } = readStyle(SCENE, config.scene);

  const moveCamera = (to: object) =>
    change(({ cameraState }) => ({ cameraState: { ...recordOf(cameraState), ...to } }));
  const painted = useSnapshot(() => [
    settingsNodes(world, config, canPublish),
    enableStats && view.drawCalls,
  ]);
  client.current = { painted, clicked: tools.click, cameraMoved: moveCamera };

  useEffect(() => () => view.dispose(), [view]);
  useEffect(() => view.configure(config, colorScheme), [view, config, colorScheme]);
  useEffect(() => {
    const plans = [
      ...topicPlans(drawableInputs(inputs), config.topics),
      ...ownPlans(world, config, tools.marks, parameters),
    ];
    if (view.hasWebGl)
      world.configure(
        inputs,
        plans.map((plan) => ({ ...plan, recipe: `${plan.recipe} ${loads}` })),
      );
  }, [view, world, inputs, config, tools.marks, parameters, loads]);

  useSettingsTree(context, {
    nodes: settingsNodes(world, config, canPublish),
    enableFilter: true,
    actionHandler(action) {
      const reload = () => setLoads((count) => count + 1);
      performAction(action, { api, world, change, reload }).catch((error: unknown) =>
        api.reportProblem(messageOf(error)),
      );
    },
  });
  usePathDrop(context.panelElement, ({ topic }) => {
    if (drawableInputs(inputs).some((input) => input.topic === topic))
      change((saved) => changeAt(saved, ["topics", topic, "visible"], true));
  });

  if (!view.hasWebGl) {
    return (
      <EmptyState icon={Box} title={NO_WEBGL}>
        The 3D panel needs it. Update the graphics driver, or install Mesa to draw in software.
      </EmptyState>
    );
  }
  const { perspective } = readStyle(CAMERA, config.cameraState);
  const readout = tools.hint ?? (enableStats && `${view.drawCalls} draw calls`);
  return (
    <div className={styles.stage} onKeyDown={({ key }) => key === "Escape" && tools.dismiss()}>
      <div
        className={styles.surface}
        data-aiming={tools.tool === "inspect" ? undefined : ""}
        ref={(surface) => {
          if (!view.element.isConnected) surface?.append(view.element);
        }}
      />
      <div className={styles.tools}>
        <IconButton
          icon={Square}
          label="Top-down view"
          pressed={!perspective}
          onClick={() => moveCamera({ perspective: !perspective })}
        />
        <IconButton
          icon={LocateFixed}
          label="Centre on the display frame"
          onClick={() => moveCamera({ targetOffset: [0, 0, 0] })}
        />
        <IconButton
          icon={Ruler}
          label="Measure distance"
          pressed={tools.tool === "measure"}
          onClick={() => tools.toggle("measure")}
        />
        {canPublish && (
          <IconButton
            icon={MapPin}
            label="Publish by clicking"
            pressed={tools.tool === "publish"}
            onClick={() => tools.toggle("publish")}
          />
        )}
      </div>
      {tools.selection && <Inspector selection={tools.selection} onClose={tools.dismiss} />}
      <ProblemChip problems={world.problems()} onClick={() => api.openSettings()} />
      {readout && <output className={styles.readout}>{readout}</output>}
    </div>
  );
}

export const initPanel = reactPanel(ThreeD);
