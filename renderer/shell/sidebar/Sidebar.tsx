import {
  Bookmark,
  Info,
  ListTree,
  Puzzle,
  SlidersHorizontal,
  TriangleAlert,
  Variable,
} from "lucide-react";

import { clamp } from "../../../engine/util/numbers";
import { listProblems, useProblems } from "../../state/problems";
import { changeSettings, useSettings } from "../../state/settings";
import { IconButton } from "../../ui/Button";
import { trackDrag } from "../../ui/drag";
import { BookmarksTab } from "./BookmarksTab";
import { ExtensionsTab } from "./ExtensionsTab";
import { PanelTab } from "./PanelTab";
import { ProblemsTab } from "./ProblemsTab";
import { RecordingTab } from "./RecordingTab";
import styles from "./Sidebar.module.css";
import { TopicsTab } from "./TopicsTab";
import { VariablesTab } from "./VariablesTab";

const TABS = [
  { id: "topics", title: "Topics", icon: ListTree, Content: TopicsTab },
  { id: "panel", title: "Panel settings", icon: SlidersHorizontal, Content: PanelTab },
  { id: "variables", title: "Variables", icon: Variable, Content: VariablesTab },
  { id: "bookmarks", title: "Bookmarks", icon: Bookmark, Content: BookmarksTab },
  { id: "recording", title: "Recording", icon: Info, Content: RecordingTab },
  { id: "problems", title: "Problems", icon: TriangleAlert, Content: ProblemsTab },
  { id: "extensions", title: "Extensions", icon: Puzzle, Content: ExtensionsTab },
];

const RAIL_WIDTH = 40;
const clampWidth = (width: number) => Math.round(clamp(width, 220, 640));

export function Sidebar() {
  const open = useSettings(({ sidebar }) => TABS.find(({ id }) => id === sidebar));
  const width = useSettings(({ sidebarWidth }) => clampWidth(sidebarWidth));
  const resize = ({ clientX }: PointerEvent) =>
    changeSettings({ sidebarWidth: clampWidth(clientX - RAIL_WIDTH) });

  return (
    <>
      <nav className={styles.rail} style={{ width: RAIL_WIDTH }} aria-label="Sidebar">
        {TABS.map(({ id, title, icon }) => (
          <div key={id} className={styles.railItem}>
            <IconButton
              icon={icon}
              label={title}
              pressed={id === open?.id}
              onClick={() => changeSettings({ sidebar: id === open?.id ? "" : id })}
            />
            {id === "problems" && <ProblemCount />}
          </div>
        ))}
      </nav>
      {open && (
        <>
          <aside className={styles.pane} style={{ width }} aria-label={open.title}>
            <h2 className={styles.title}>{open.title}</h2>
            <open.Content />
          </aside>
          <div
            className={styles.resizer}
            onPointerDown={(press) => trackDrag(press, { move: resize })}
          />
        </>
      )}
    </>
  );
}

function ProblemCount() {
  const problems = listProblems(useProblems((state) => state.byOwner));
  if (problems.length === 0) return undefined;
  return (
    <span className={styles.badge} data-severity={problems[0]?.severity} title="Problems">
      {Math.min(99, problems.length)}
    </span>
  );
}
