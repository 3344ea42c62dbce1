import * as L from "leaflet";
import { PMTiles, TileType } from "pmtiles";

import type { AssetApi } from "../../../extensions-sdk/api";
import type { MapConfig } from "./config";

export const DEEPEST_ZOOM = 24;
const PICTURE_TYPES = [TileType.Png, TileType.Jpeg, TileType.Webp, TileType.Avif];

const SERVERS = {
  map: {
    url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    attribution: "© OpenStreetMap contributors",
  },
  satellite: {
    url: "https://server.arcgisonline.com/ArcGIS/rest/services/World_Imagery/MapServer/tile/{z}/{y}/{x}",
    attribution: "© Esri and its contributors",
  },
};

class FileTiles extends L.GridLayer {
  readonly #archive: PMTiles;

  constructor(archive: PMTiles, options: L.GridLayerOptions) {
    super(options);
    this.#archive = archive;
  }

  override createTile({ x, y, z }: L.Coords, done: L.DoneCallback): HTMLElement {
    const size = this.getTileSize();
    const canvas = Object.assign(document.createElement("canvas"), {
      width: size.x,
      height: size.y,
    });
    const paint = async () => {
      const tile = await this.#archive.getZxy(z, x, y);
      const picture = tile && (await createImageBitmap(new Blob([tile.data])));
      if (picture) canvas.getContext("2d")!.drawImage(picture, 0, 0, size.x, size.y);
      picture?.close();
    };
    paint().then(
      () => done(undefined, canvas),
      (cause: unknown) => done(new Error("A tile is damaged", { cause }), canvas),
    );
    return canvas;
  }
}

async function fileTiles(uri: string, assets: AssetApi): Promise<L.GridLayer> {
  const { data } = await assets.fetchAsset(uri);
  const archive = new PMTiles({
    getKey: () => uri,
    getBytes: (offset, length) =>
      Promise.resolve({ data: data.slice(offset, offset + length).buffer }),
  });
  const { tileType, maxZoom } = await archive.getHeader().catch((cause: unknown) => {
    throw new Error(
      "The tile file is not a PMTiles archive. “pmtiles convert” makes one from MBTiles.",
      { cause },
    );
  });
  if (!PICTURE_TYPES.includes(tileType))
    throw new Error("The tile file has vector tiles; only pictures can be shown.");
  return new FileTiles(archive, { maxZoom: DEEPEST_ZOOM, maxNativeZoom: maxZoom });
}

export type TileChoice = Pick<
  MapConfig,
  "background" | "layer" | "customTileUrl" | "maxNativeZoom" | "tileFile"
>;

/** `undefined` for the grid alone. Throws, in words for the user, where the choice is of no use. */
export async function tilesFor(
  choice: TileChoice,
  assets: AssetApi,
): Promise<L.GridLayer | undefined> {
  const { background, layer, customTileUrl, maxNativeZoom = 18, tileFile } = choice;
  if (background === "file" && tileFile) return await fileTiles(tileFile, assets);
  if (background !== "online") return undefined;
  const { url, attribution } =
    layer === "custom" ? { url: customTileUrl, attribution: "" } : SERVERS[layer];
  const isTemplate =
    /^https?:\/\/[^{}]*(\{(?:[sxyzr]|-y)\}[^{}]*)+$/.test(url) && url.includes("{z}");
  if (!isTemplate) throw new Error("Give a tile address such as https://host/{z}/{x}/{y}.png");
  return L.tileLayer(url, { attribution, maxZoom: DEEPEST_ZOOM, maxNativeZoom });
}
