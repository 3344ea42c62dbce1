import { recordOf } from "../../../engine/util/values";
import type { SettingsTreeAction, SightlinePanelApi } from "../../../extensions-sdk/api";
import type { ChangeConfig } from "../../ui/react-panel";
import { fileOfAddress } from "../scene/file-address";
import { drawableInputs } from "../scene/layers";
import { changeAt, getIn } from "../scene/saved-state";
import type { World } from "../scene/world";
import { GRID_LAYER, URDF_LAYER, type Config } from "./config";
import { savedPath } from "./settings";

export interface ActionScope {
  readonly api: SightlinePanelApi;
  readonly world: World;
  readonly change: ChangeConfig<Config>;
  /** Has the layers load their files again. */
  readonly reload: () => void;
}

export async function performAction(
  action: SettingsTreeAction,
  { api, world, change, reload }: ActionScope,
): Promise<void> {
  const { path } = action.payload;
  const set = (at: readonly string[], value: unknown) =>
    change((config) => changeAt(config, at, value));
  const addLayer = (layer: object) => {
    const instanceId = crypto.randomUUID();
    set(["layers", instanceId], { instanceId, visible: true, ...layer });
  };
  if (action.action === "update") set(savedPath(path), action.payload.value);
  if (action.action !== "perform-node-action") return;

  const { id } = action.payload;
  switch (id) {
    case "show-all":
    case "hide-all":
      change(({ topics }) => {
        const all = drawableInputs(world.inputs).map(
          ({ topic }) =>
            [topic, { ...recordOf(getIn(topics, topic)), visible: id === "show-all" }] as const,
        );
        return { topics: { ...recordOf(topics), ...Object.fromEntries(all) } };
      });
      break;
    case "add-grid":
      addLayer({ layerId: GRID_LAYER });
      break;
    case "add-urdf":
      addLayer({ layerId: URDF_LAYER, sourceType: "filePath" });
      break;
    case "remove":
      set(path, undefined);
      break;
    case "choose-urdf": {
      const address = await api.chooseAsset("file");
      if (!address) return;
      set([...path, "sourceType"], "filePath");
      set([...path, "filePath"], fileOfAddress(address));
      reload();
      break;
    }
    case "add-folder":
      if (await api.chooseAsset("folder")) reload();
      break;
    case "forget-folders":
      await api.forgetAssets();
      reload();
  }
}
