import { LayoutDashboard, Plus } from "lucide-react";
import { useMemo, useRef, useState, type PointerEvent as ReactPointerEvent } from "react";

import { movePanel } from "../../layout/edit";
import { measure, type Rect } from "../../layout/geometry";
import { panelType, TAB_TYPE, type PanelId } from "../../layout/model";
import { editLayout, useLayouts } from "../../state/layouts";
import { usePanels } from "../../state/panels";
import { Button } from "../../ui/Button";
import { trackDrag } from "../../ui/drag";
import { EmptyState } from "../../ui/EmptyState";
import { Menu } from "../../ui/Menu";
import { useSize } from "../../ui/use-size";
import { addPanelOfType, panelMenu } from "../panel-catalog";
import { findDropTarget, type DropTarget } from "./drop-target";
import { PanelTile } from "./PanelTile";
import { SplitterHandle } from "./SplitterHandle";
import { TabBar } from "./TabBar";
import styles from "./Workspace.module.css";

const DRAG_SLOP = 5;

export function Workspace() {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const { id: layoutId, layout } = useLayouts((state) => state.current);
  const wantsMaximized = usePanels((state) => state.maximized);
  const [dropTarget, setDropTarget] = useState<DropTarget>();

  const whole: Rect = useMemo(() => ({ left: 0, top: 0, ...size }), [size]);
  const geometry = useMemo(() => measure(layout, whole), [layout, whole]);
  const maximized =
    wantsMaximized && geometry.tiles.has(wantsMaximized) ? wantsMaximized : undefined;

  function toLocal({ clientX, clientY }: PointerEvent) {
    const { left, top } = element.current!.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  function startMove(id: PanelId, press: ReactPointerEvent): void {
    if (maximized) return;
    const targetAt = (event: PointerEvent) => findDropTarget(layout, geometry, id, toLocal(event));
    function end(event: PointerEvent | undefined): void {
      const target = event && targetAt(event);
      if (target) editLayout((current) => movePanel(current, id, target.place));
      setDropTarget(undefined);
    }
    trackDrag(press, { move: (event) => setDropTarget(targetAt(event)), end }, DRAG_SLOP);
  }

  // In an order that no edit changes, so that React never moves a panel's element.
  const tiles = size.width > 0 ? [...geometry.tiles].sort(([a], [b]) => (a < b ? -1 : 1)) : [];
  return (
    <div ref={element} className={styles.workspace}>
      {tiles.map(([id, rect]) => (
        <div
          key={`${layoutId} ${id}`}
          className={styles.slot}
          style={{
            ...(id === maximized ? whole : rect),
            visibility: maximized && id !== maximized ? "hidden" : undefined,
          }}
        >
          {panelType(id) === TAB_TYPE ? (
            <TabBar id={id} onGrab={(press) => startMove(id, press)} />
          ) : (
            <PanelTile id={id} onGrab={(press) => startMove(id, press)} />
          )}
        </div>
      ))}
      {!maximized &&
        geometry.splitters.map((splitter) => (
          <SplitterHandle key={splitter.key} splitter={splitter} toLocal={toLocal} />
        ))}
      {!maximized &&
        geometry.vacancies.map(({ rect, ...place }) => (
          <div key={place.tabPanel ?? ""} className={styles.vacancy} style={rect}>
            <EmptyState
              icon={LayoutDashboard}
              title="No panels here yet"
              actions={
                <Menu entries={() => panelMenu((type) => addPanelOfType(type, place))}>
                  <Button icon={Plus}>Choose a panel</Button>
                </Menu>
              }
            />
          </div>
        ))}
      {dropTarget && <div className={styles.dropHint} style={dropTarget.rect} />}
    </div>
  );
}
