import { allDerivations, useProviders } from "../derived/providers";
import { suggestLayout } from "../layout/first-sight";
import { BUILT_IN_PANELS } from "../panels";
import { currentLayout, proposeLayout, useLayouts } from "../state/layouts";
import { useSettings } from "../state/settings";
import { player, useSource } from "../state/source";

const sendVariables = () =>
  player()?.setVariables(new Map(Object.entries(currentLayout().globalVariables)));
const sendSpeed = () => player()?.setSpeed(currentLayout().playbackConfig.speed);
const sendLoops = () => player()?.setLoops(useSettings.getState().loops);
const sendDerivations = () => player()?.setDerivations(allDerivations());

/** Keeps the engine told of what the window decides. Each new engine hears it before any panel. */
export function followLayoutInEngine(): void {
  useSource.subscribe(({ engine, summary }, before) => {
    if (engine === before.engine || !summary) return;
    proposeLayout(() => suggestLayout(BUILT_IN_PANELS, summary.topics));
    sendVariables();
    sendSpeed();
    sendLoops();
    if (allDerivations().length > 0) sendDerivations();
  });
  useLayouts.subscribe(({ current: { layout } }, { current: { layout: before } }) => {
    if (layout.globalVariables !== before.globalVariables) sendVariables();
    if (layout.playbackConfig !== before.playbackConfig) sendSpeed();
  });
  useSettings.subscribe(({ loops }, before) => {
    if (loops !== before.loops) sendLoops();
  });
  useProviders.subscribe(sendDerivations);
}
