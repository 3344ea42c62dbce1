import {
  BoxGeometry,
  Color as ThreeColor,
  DoubleSide,
  Group,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  SRGBColorSpace,
  type Object3D,
} from "three";

import { messageOf } from "../../../../engine/problem";
import { crc32 } from "../../../../engine/util/crc32";
import type { LayerHost } from "../layer";
import { disposeMeshes, meshesIn, type Part } from "./objects";
import { WHITE, type Model } from "./primitives";

const MOST_IDLE_MODELS = 16;

/** An address relative to another, of any scheme or none. */
export function resolveAddress(name: string, base: string): string {
  if (/^[a-z][\w+.-]+:/i.test(name)) return name;
  const path = name.replaceAll("\\", "/");
  return URL.parse(path, base)?.href ?? base.replace(/[^/]*$/, "") + path.replace(/^\.\//, "");
}

/** Loads each model once, however often messages name or embed it. */
export class Models {
  readonly #host: LayerHost;
  readonly #loaded = new Map<string, { model: Promise<Object3D>; users: number }>();

  #hasNews = false;

  constructor(host: LayerHost) {
    this.#host = host;
  }

  part(model: Model): Part {
    const key = model.data ? `${model.data.length} ${crc32(model.data)}` : model.url;
    const entry = this.#loaded.get(key) ?? { model: this.#load(model), users: 0 };
    this.#loaded.set(key, entry);
    entry.users++;

    const [red, green, blue, opacity] = model.color ?? model.fallbackColor ?? WHITE;
    const color = new ThreeColor().setRGB(red, green, blue, SRGBColorSpace);
    const paint = new MeshLambertMaterial({
      color,
      opacity,
      transparent: opacity < 1,
      side: DoubleSide,
    });
    const object = new Group();
    void entry.model.then((loaded) => {
      const copy = loaded.clone();
      if (!loaded.userData.isPlaceholder) {
        copy.scale.copy(model.size);
        for (const mesh of meshesIn(copy))
          if (model.color ?? mesh.userData.isBare) mesh.material = paint;
      }
      object.add(copy);
      this.#hasNews = true;
      this.#host.redraw();
    });
    return {
      object,
      dispose: () => {
        paint.dispose();
        entry.users--;
        this.#trim(MOST_IDLE_MODELS);
      },
    };
  }

  /** Whether a model has appeared since the last call. */
  takeNews(): boolean {
    const hasNews = this.#hasNews;
    this.#hasNews = false;
    return hasNews;
  }

  dispose(): void {
    this.#trim(0);
  }

  #trim(kept: number): void {
    const idle = [...this.#loaded].filter(([, { users }]) => users === 0);
    for (const [key, { model }] of idle.slice(0, Math.max(0, idle.length - kept))) {
      this.#loaded.delete(key);
      void model.then(disposeMeshes);
    }
  }

  async #load({ url, data, mediaType }: Model): Promise<Object3D> {
    const fetchBytes = async (address: string) =>
      new Uint8Array(
        address.startsWith("data:")
          ? await (await fetch(address)).arrayBuffer()
          : (await this.#host.api.fetchAsset(address)).data,
      );
    try {
      const { parseModel } = await import("./model-formats");
      const content = data ? new Uint8Array(data) : await fetchBytes(url);
      const hint =
        mediaType ||
        (url.startsWith("data:") ? url.slice(0, 60) : url.slice(url.lastIndexOf("/") + 1));
      return await parseModel(content, hint, (name) => fetchBytes(resolveAddress(name, url))).catch(
        (error: unknown) => {
          throw new Error(
            `Cannot read ${data ? "an embedded model" : url.slice(0, 200)}: ${messageOf(error)}`,
          );
        },
      );
    } catch (error) {
      this.#host.report(`model ${url}`, messageOf(error));
      const placeholder = new Mesh(
        new BoxGeometry(0.1, 0.1, 0.1),
        new MeshBasicMaterial({ color: "#ff4060", wireframe: true }),
      );
      placeholder.userData.isPlaceholder = true;
      return placeholder;
    }
  }
}
