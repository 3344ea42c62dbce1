import { Map as MapIcon, Minus, Plus, Scan } from "lucide-react";
import { useEffect, useLayoutEffect, useRef, useState } from "react";

import { messageOf } from "../../../engine/problem";
import { secondsBetween } from "../../../engine/time";
import { IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { formatDuration, formatNumber } from "../../ui/format";
import { usePathDrop } from "../../ui/path-drag";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { seriesColor } from "../../ui/series-colors";
import { topicsWith } from "../../ui/topic-choice";
import { useSize } from "../../ui/use-size";
import { configSchema } from "./config";
import type { Scale } from "./grid";
import type { Fix } from "./layers";
import styles from "./Map.module.css";
import { MAP_SCHEMAS } from "./messages";
import { mapSettings } from "./settings";
import { tilesFor, type TileChoice } from "./tiles";
import { MapView } from "./view";

const formatDistance = (metres: number) =>
  metres < 1000 ? `${formatNumber(metres)} m` : `${formatNumber(metres / 1000)} km`;

/** Keeps the chosen tiles under the map. Gives what is wrong with them, if anything. */
function useTiles({ context }: PanelProps, view: MapView | undefined, choice: TileChoice) {
  const { background, layer, customTileUrl, maxNativeZoom, tileFile } = choice;
  const [fault, setFault] = useState<string>();
  useEffect(() => {
    if (!view) return;
    const wanted = new AbortController();
    setFault(undefined);
    tilesFor({ background, layer, customTileUrl, maxNativeZoom, tileFile }, context.sightline).then(
      (tiles) => {
        if (!tiles || wanted.signal.aborted) return;
        tiles.on("tileerror", () =>
          setFault("Some tiles cannot be loaded. Check the background in the settings."),
        );
        tiles.addTo(view.map);
        wanted.signal.onabort = () => tiles.remove();
      },
      (error: unknown) => wanted.signal.aborted || setFault(messageOf(error)),
    );
    return () => wanted.abort();
  }, [context, view, background, layer, customTileUrl, maxNativeZoom, tileFile]);
  return fault;
}

function MapPanel({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { disabledTopics, topicColors, followTopic } = config;
  const [view, setView] = useState<MapView>();
  const [hovered, onHover] = useState<Fix>();
  const [scale, onScale] = useState<Scale>();
  const { topics, startTime } = useRenderState(context, ["topics", "startTime"], {
    fields: ["currentFrame", "didSeek", "previewTime"],
    onRender: (state) => view?.render(state),
  });

  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const initial = useRef(config);
  useLayoutEffect(() => {
    const created = new MapView(element.current!, context, initial.current, {
      onMoved: change,
      onHover,
      onScale,
    });
    setView(created);
    return () => created.destroy();
  }, [context, change]);
  useEffect(() => view?.resize(), [view, size]);

  const choices = topicsWith(topics, MAP_SCHEMAS).map((choice, index) => ({
    ...choice,
    color: topicColors[choice.topic] ?? seriesColor(index),
  }));
  const shown = JSON.stringify(choices.filter(({ topic }) => !disabledTopics.includes(topic)));
  useEffect(() => view?.setTopics(JSON.parse(shown) as typeof choices), [view, shown]);
  useEffect(() => view?.follow(followTopic), [view, followTopic]);
  const fault = useTiles({ context }, view, config);

  async function chooseFile(): Promise<void> {
    const tileFile = await context.sightline.chooseAsset("file");
    if (tileFile) change({ tileFile, background: "file" });
  }
  const colors = new Map(choices.map(({ topic, color }) => [topic, color]));
  useSettingsTree(
    context,
    mapSettings(config, colors, change, () => void chooseFile()),
  );
  usePathDrop(context.panelElement, ({ topic }) =>
    change({ disabledTopics: disabledTopics.filter((each) => each !== topic) }),
  );

  const isEmpty = choices.length === 0;
  return (
    <>
      {isEmpty && (
        <EmptyState icon={MapIcon} title="No positions">
          Open data that has a NavSatFix, LocationFix, GeoPath or GeoJSON topic.
        </EmptyState>
      )}
      <div className={styles.frame} data-empty={isEmpty ? "" : undefined}>
        <div ref={element} className={styles.map} role="application" aria-label="Map view" />
        <div className={styles.tools}>
          <IconButton icon={Plus} label="Zoom in" onClick={() => view?.map.zoomIn()} />
          <IconButton icon={Minus} label="Zoom out" onClick={() => view?.map.zoomOut()} />
          <IconButton icon={Scan} label="Show the whole track" onClick={() => view?.fit()} />
        </div>
        {hovered && startTime ? (
          <p className={styles.note} role="tooltip">
            {formatDuration(secondsBetween(startTime, hovered.time))} at {hovered.at.lat.toFixed(7)}
            , {hovered.at.lng.toFixed(7)}
          </p>
        ) : (
          fault && (
            <p className={styles.note} role="alert">
              {fault}
            </p>
          )
        )}
        {scale && scale.pixels > 0 && (
          <p className={styles.scale} style={{ width: scale.pixels }} data-testid="scale">
            {formatDistance(scale.metres)}
          </p>
        )}
      </div>
    </>
  );
}

export const initPanel = reactPanel(MapPanel);
