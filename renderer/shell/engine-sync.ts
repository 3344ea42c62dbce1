import { allDerivations, useProviders } from "../derived/providers";
import { rulesOf } from "../layout/model";
import { suggestLayout } from "../layout/suggest";
import { BUILT_IN_PANELS } from "../panels";
import { followBookmarks } from "../state/bookmarks";
import { currentLayout, proposeLayout, useLayouts } from "../state/layouts";
import { notifyError } from "../state/notices";
import { useSettings } from "../state/settings";
import { player, useSource } from "../state/source";

/** A scan reads the whole recording, so it is not begun for every key. */
const TYPING_PAUSE_MS = 500;

const sendVariables = () =>
  player()?.setVariables(new Map(Object.entries(currentLayout().globalVariables)));
const sendSpeed = () => player()?.setSpeed(currentLayout().playbackConfig.speed);
const sendLoops = () => player()?.setLoops(useSettings.getState().loops);
const sendRules = () => player()?.setRules(rulesOf(currentLayout()));
const sendDerivations = () => player()?.setDerivations(allDerivations());

/** Keeps the engine told of what the window decides. Each new engine hears it before any panel. */
export function followLayoutInEngine(): void {
  let typing: ReturnType<typeof setTimeout> | undefined;
  useSource.subscribe(({ engine, summary }, before) => {
    if (engine === before.engine) return;
    followBookmarks(summary, engine?.request).catch(notifyError);
    if (!summary) return;
    proposeLayout(() => suggestLayout(BUILT_IN_PANELS, summary.topics));
    sendVariables();
    sendSpeed();
    sendLoops();
    if (rulesOf(currentLayout())) sendRules();
    if (allDerivations().length > 0) sendDerivations();
  });
  useLayouts.subscribe(({ current: { layout } }, { current: { layout: before } }) => {
    if (layout.globalVariables !== before.globalVariables) sendVariables();
    if (rulesOf(layout) !== rulesOf(before)) {
      clearTimeout(typing);
      typing = setTimeout(sendRules, TYPING_PAUSE_MS);
    }
    if (layout.playbackConfig !== before.playbackConfig) sendSpeed();
  });
  useSettings.subscribe(({ loops }, before) => {
    if (loops !== before.loops) sendLoops();
  });
  useProviders.subscribe(sendDerivations);
}
