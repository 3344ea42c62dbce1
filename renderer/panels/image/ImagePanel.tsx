import { Download, Image, ImageOff, RotateCw, Scan } from "lucide-react";
import { useEffect, useMemo, useRef, useState } from "react";

import { IconButton } from "../../ui/Button";
import { download } from "../../ui/download";
import { EmptyState } from "../../ui/EmptyState";
import { usePathDrop } from "../../ui/path-drag";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { topicPlans } from "../scene/layers";
import {
  calibrationFor,
  findInput,
  IMAGE_KINDS,
  inputsOf,
  topicsOf,
  type Input,
} from "../scene/messages/schemas";
import { DEPTH_STYLE } from "../scene/pictures/depth-style";
import { ProblemChip } from "../scene/ProblemChip";
import { changeAt, getIn, isSwitchedOn } from "../scene/saved-state";
import styles from "../scene/Stage.module.css";
import { readStyle } from "../scene/style";
import { useSnapshot } from "../scene/use-snapshot";
import { WORLD_FIELDS } from "../scene/world";
import { configSchema, IMAGE_MODE, type Config } from "./config";
import type { FeedPlan } from "./feed";
import { overlayInputs, savedPath, settingsNodes } from "./settings";
import { View } from "./view";

/** What the saved state means for these topics. Without a chosen image, the first is shown. */
function resolve(config: Config, inputs: readonly Input[]) {
  const saved = readStyle(IMAGE_MODE, config.imageMode);
  const mode = {
    ...saved,
    imageTopic: saved.imageTopic || (topicsOf(inputs, IMAGE_KINDS)[0] ?? ""),
  };
  const calibration = findInput(inputs, mode.calibrationTopic, ["calibration"]);
  const overlays = calibration ? topicPlans(overlayInputs(inputs), config.topics) : [];
  const plan: FeedPlan = {
    image: findInput(inputs, mode.imageTopic, IMAGE_KINDS),
    calibration,
    annotations: inputs.filter(
      ({ kind, topic }) =>
        kind === "annotations" && isSwitchedOn(getIn(config.imageMode, "annotations", topic)),
    ),
    synchronize: mode.synchronize,
    // By ROS's convention, a topic with "rect" in its name has been undistorted already.
    rectify:
      (mode.rectifyImage || overlays.length > 0) &&
      !/(\b|_)rect(ified)?(\b|_)/.test(mode.imageTopic),
    depth: readStyle(DEPTH_STYLE, config.imageMode),
  };
  return { mode, plan, overlays };
}

function ImagePanel({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const [readout, setReadout] = useState("");
  const [hasPicture, setHasPicture] = useState(false);
  const hadPicture = useRef(false);
  const painted = useRef<() => void>(undefined);
  const [view] = useState(
    () => new View(context, { painted: () => painted.current?.(), pointed: setReadout }),
  );
  const { topics } = useRenderState(context, ["topics"], {
    fields: WORLD_FIELDS,
    onRender: (state) => view.advance(state),
  });
  const inputs = useMemo(() => inputsOf(topics), [topics]);
  const { mode, plan, overlays } = useMemo(() => resolve(config, inputs), [config, inputs]);
  const nodes = () => settingsNodes(view, config, mode, overlays.length > 0);
  const touch = useSnapshot(() => [nodes(), view.problems()]);
  painted.current = () => {
    const has = view.feed.picture !== undefined;
    if (has !== hadPicture.current) setHasPicture((hadPicture.current = has));
    touch();
  };

  useEffect(() => () => view.dispose(), [view]);
  useEffect(
    () => view.configure(mode, inputs, plan, overlays),
    [view, mode, inputs, plan, overlays],
  );
  useEffect(
    () => context.setDefaultPanelTitle(mode.imageTopic || undefined),
    [context, mode.imageTopic],
  );

  function set(path: readonly string[], value: unknown): void {
    change((saved) => changeAt(saved, path, value));
    if (path.join() !== "imageMode,imageTopic") return;
    set(
      ["imageMode", "calibrationTopic"],
      calibrationFor(String(value), topicsOf(inputs, ["calibration"])),
    );
    view.fit();
  }

  useSettingsTree(context, {
    nodes: nodes(),
    actionHandler({ action, payload }) {
      if (action === "update") set(savedPath(payload.path), payload.value);
    },
  });
  usePathDrop(context.panelElement, ({ topic }) => {
    if (findInput(inputs, topic, IMAGE_KINDS)) set(["imageMode", "imageTopic"], topic);
    else if (findInput(inputs, topic, ["calibration"]))
      set(["imageMode", "calibrationTopic"], topic);
    else if (findInput(inputs, topic, ["annotations"]))
      set(["imageMode", "annotations", topic, "visible"], true);
    else if (overlayInputs(inputs).some((input) => input.topic === topic))
      set(["topics", topic, "visible"], true);
  });

  async function save(): Promise<void> {
    const png = await view.toPng();
    if (png) download(`${mode.imageTopic.replace(/\W+/g, "-").replace(/^-/, "")}.png`, png);
  }

  const problem = view.feed.pictureProblem;
  const absence = !mode.imageTopic
    ? "No image topics"
    : plan.image
      ? "No image yet"
      : "The topic is not in this source";
  return (
    <div className={styles.stage}>
      <div
        className={styles.surface}
        ref={(surface) => {
          if (!view.element.isConnected) surface?.append(view.element);
        }}
      />
      {hasPicture ? (
        <div className={styles.tools} data-shy>
          <IconButton icon={Scan} label="Fit to the panel" onClick={view.fit} />
          <IconButton
            icon={RotateCw}
            label="Rotate"
            onClick={() => set(["imageMode", "rotation"], (mode.rotation + 90) % 360)}
          />
          <IconButton icon={Download} label="Save as PNG" onClick={() => void save()} />
        </div>
      ) : (
        <div className={styles.cover}>
          <EmptyState icon={problem ? ImageOff : Image} title={problem ?? absence}>
            {mode.imageTopic}
          </EmptyState>
        </div>
      )}
      <ProblemChip problems={view.problems()} onClick={() => context.sightline.openSettings()} />
      {readout && <output className={styles.readout}>{readout}</output>}
    </div>
  );
}

export const initPanel = reactPanel(ImagePanel);
