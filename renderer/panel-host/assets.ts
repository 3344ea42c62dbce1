import { messageOf } from "../../engine/problem";
import type { Asset, AssetApi } from "../../extensions-sdk/api";
import { FILES_PERMISSION } from "../../preload/bridge";
import { main } from "../main-process";

export interface AssetPolicy {
  /** Asks the user for `files` or a network origin. Absent for a panel that is part of the app. */
  requestAccess?(permission: string): Promise<boolean>;
}

/** A panel's one way to models and textures. The source is asked first, then this machine. */
export function assetApi(
  policy: AssetPolicy,
  fromSource: (uri: string) => Promise<Asset | undefined>,
): AssetApi {
  async function demand(permission: string): Promise<void> {
    if (policy.requestAccess && !(await policy.requestAccess(permission))) {
      const what = permission === FILES_PERMISSION ? "read files" : `connect to ${permission}`;
      throw new Error(`It is not allowed to ${what}`);
    }
  }

  async function download(url: URL): Promise<Asset> {
    await demand(url.origin);
    // A redirect would be judged by the app's permissions, not the extension's.
    const redirect = policy.requestAccess ? "error" : "follow";
    const response = await fetch(url, { redirect }).catch(() => {
      throw new Error(`${url.origin} is not allowed, or cannot be reached`);
    });
    if (!response.ok) throw new Error(`${url.origin} answered ${response.status}`);
    const mediaType = response.headers.get("content-type") ?? undefined;
    return { data: new Uint8Array(await response.arrayBuffer()), mediaType };
  }

  return {
    async fetchAsset(uri) {
      const isFile = /^(package|file):/i.test(uri);
      if (isFile) await demand(FILES_PERMISSION);
      const reasons: string[] = [];
      const note = (error: unknown) => void reasons.push(messageOf(error));
      let asset = await fromSource(uri).catch(note);
      if (isFile) asset ??= await main.readAsset(uri).then((data) => ({ data }), note);
      else if (/^https?:/i.test(uri)) asset ??= await download(new URL(uri)).catch(note);
      if (asset) return asset;
      throw new Error(`Cannot load ${uri}: ${reasons.join("; ") || "there is no such attachment"}`);
    },
    async chooseAsset(kind) {
      await demand(FILES_PERMISSION);
      return await main.chooseAsset(kind);
    },
    async forgetAssets() {
      await demand(FILES_PERMISSION);
      await main.forgetAssets();
    },
  };
}
