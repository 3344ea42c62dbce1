import { ArrowDownUp, Maximize, PhoneCall, Unlink, Waypoints, ZoomIn, ZoomOut } from "lucide-react";
import { useId, useMemo, useRef, useState, type PointerEvent } from "react";
import * as z from "zod";

import { IconButton } from "../../ui/Button";
import { trackDrag } from "../../ui/drag";
import { EmptyState } from "../../ui/EmptyState";
import { formatCount } from "../../ui/format";
import { SearchInput } from "../../ui/inputs";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { reactPanel, useConfig, useRenderState, type PanelProps } from "../../ui/react-panel";
import { useSize } from "../../ui/use-size";
import { edgesOf, layOut, pathThrough, type Edge } from "./layout";
import styles from "./TopicGraph.module.css";

/** More would take seconds to lay out, and could not be read. */
const MOST_EDGES = 500;
const ZOOM_STEP = 1.4;

const configSchema = z.object({
  topics: z.enum(["all", "connected"]).catch("all"),
  showServices: z.boolean().catch(false),
  direction: z.enum(["LR", "TB"]).catch("LR"),
});

interface DrawingProps {
  readonly edges: readonly Edge[];
  readonly direction: "LR" | "TB";
  /** 1 fits the panel. */
  readonly zoom: number;
}

function Drawing({ edges, direction, zoom }: DrawingProps) {
  const { width, height, boxes, lines } = useMemo(
    () => layOut(edges, direction),
    [edges, direction],
  );
  const [pointed, setPointed] = useState<string>();
  const area = useRef<HTMLDivElement>(null);
  const room = useSize(area);
  const arrow = useId();
  const scale = Math.min(1, room.width / width, room.height / height) * zoom;

  function pan(press: PointerEvent): void {
    const scroller = press.currentTarget.parentElement!;
    const [left, top] = [scroller.scrollLeft + press.clientX, scroller.scrollTop + press.clientY];
    trackDrag(press, {
      move: ({ clientX, clientY }) => scroller.scrollTo(left - clientX, top - clientY),
    });
  }

  return (
    <div ref={area} className={styles.area}>
      <div className={styles.scroller} tabIndex={0} role="group" aria-label="Graph">
        <svg
          style={{ width: Math.floor(width * scale), height: Math.floor(height * scale) }}
          viewBox={`0 0 ${width} ${height}`}
          onPointerDown={pan}
        >
          <marker id={arrow} markerWidth={7} markerHeight={6} refX={7} refY={3} orient="auto">
            <polygon points="0,0 7,3 0,6" fill="context-stroke" />
          </marker>
          {lines.map(({ from, to, points }, at) => (
            <path
              key={at}
              d={pathThrough(points)}
              markerEnd={`url(#${arrow})`}
              data-lit={pointed === from || pointed === to}
            />
          ))}
          {boxes.map(({ id, kind, name, x, y, ...size }) => (
            <g
              key={id}
              data-kind={kind}
              onPointerEnter={() => setPointed(id)}
              onPointerLeave={() => setPointed(undefined)}
            >
              <title>{id}</title>
              <rect
                x={x - size.width / 2}
                y={y - size.height / 2}
                width={size.width}
                height={size.height}
              />
              <text x={x} y={y}>
                {name}
              </text>
            </g>
          ))}
        </svg>
      </div>
    </div>
  );
}

function TopicGraph({ context }: PanelProps) {
  const [{ topics, showServices, direction }, change] = useConfig(context, configSchema);
  const { connectionGraph: graph, connection } = useRenderState(context, [
    "connectionGraph",
    "connection",
  ]);
  const [query, setQuery] = useState("");
  const [zoom, setZoom] = useState(1);
  const edges = useMemo(
    () => graph && edgesOf(graph, { query, topics, showServices }),
    [graph, query, topics, showServices],
  );
  if (!edges) {
    return (
      <EmptyState icon={Waypoints} title="No connection graph">
        {connection ? "The server has given none." : "Connect to a robot to see its nodes."}
      </EmptyState>
    );
  }
  return (
    <>
      <PanelToolbar>
        <SearchInput label="Search the graph" value={query} onChange={setQuery} />
        <IconButton
          icon={Unlink}
          label="Show topics with only one end"
          pressed={topics === "all"}
          onClick={() => change({ topics: topics === "all" ? "connected" : "all" })}
        />
        <IconButton
          icon={PhoneCall}
          label="Show services"
          pressed={showServices}
          onClick={() => change({ showServices: !showServices })}
        />
        <IconButton
          icon={ArrowDownUp}
          label="Top to bottom"
          pressed={direction === "TB"}
          onClick={() => change({ direction: direction === "TB" ? "LR" : "TB" })}
        />
        <IconButton
          icon={ZoomOut}
          label="Zoom out"
          onClick={() => setZoom(Math.max(1, zoom / ZOOM_STEP))}
        />
        <IconButton icon={ZoomIn} label="Zoom in" onClick={() => setZoom(zoom * ZOOM_STEP)} />
        <IconButton icon={Maximize} label="Fit" onClick={() => setZoom(1)} />
      </PanelToolbar>
      {edges.length === 0 ? (
        <EmptyState title="Nothing matches" />
      ) : edges.length > MOST_EDGES ? (
        <EmptyState title={`${formatCount(edges.length)} connections`}>
          At most {MOST_EDGES} are drawn. Search for a node or topic to see its part of the graph.
        </EmptyState>
      ) : (
        <Drawing edges={edges} direction={direction} zoom={zoom} />
      )}
    </>
  );
}

export const initPanel = reactPanel(TopicGraph);
