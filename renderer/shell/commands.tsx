import { fromSeconds } from "../../engine/time";
import { main } from "../main-process";
import type { KeyPress } from "../sandbox/protocol";
import { canCompare } from "../state/comparison";
import { createLayout, redoLayout, undoLayout, useLayouts } from "../state/layouts";
import { toggleRecording } from "../state/live-recording";
import { notifyError } from "../state/notices";
import { seekToMark } from "../state/seek-to-mark";
import { changeSettings, useSettings } from "../state/settings";
import { showDialog, skipStart, useShell } from "../state/shell";
import { closeSource, openSource, player, usePlayback, useSource } from "../state/source";
import { BookmarkDialog } from "./dialogs/BookmarkDialog";
import { ClipDialog } from "./dialogs/ClipDialog";
import { CommandPalette } from "./dialogs/CommandPalette";
import { DeleteLayoutDialog, RenameLayoutDialog } from "./dialogs/layout-dialogs";
import { OpenUrlDialog } from "./dialogs/OpenUrlDialog";
import { ShortcutSheet } from "./dialogs/ShortcutSheet";
import { exportLayout } from "./layout-files";
import { ConnectDialog } from "./live/ConnectDialog";
import { askTextOptions } from "./open-recording";
import { matchesShortcut, type Command } from "./shortcuts";

const hasSource = () => useSource.getState().engine !== undefined;

const isBuffered = () => usePlayback.getState().state?.follows !== undefined;

function playback(id: string, title: string, shortcut: string, run: () => void): Command {
  return { id: `playback.${id}`, title, shortcut, run, isEnabled: hasSource };
}

const stepBy = (seconds: number) => () => player()?.step({ by: fromSeconds(seconds) });
const seekTo = (end: "start" | "end") => () =>
  player()?.seek(usePlayback.getState().state!.span[end]);

/** All that the palette, the menus and the keys can do. */
const COMMANDS: readonly Command[] = [
  {
    id: "source.open",
    title: "Open recording…",
    shortcut: "Mod+O",
    run: () => main.choose("recording"),
  },
  { id: "source.openFolder", title: "Open ROS 2 bag folder…", run: () => main.choose("folder") },
  { id: "source.openUrl", title: "Open URL…", run: () => showDialog(<OpenUrlDialog />) },
  {
    id: "source.sample",
    title: "Open sample recording",
    run: () => openSource("Sample recording", { kind: "sample" }),
  },
  {
    id: "source.compare",
    title: "Compare with recording…",
    isEnabled: canCompare,
    run: () => main.choose("comparison"),
  },
  {
    id: "source.compareFolder",
    title: "Compare with bag folder…",
    isEnabled: canCompare,
    run: () => main.choose("comparison folder"),
  },
  {
    id: "source.clip",
    title: "Save a clip as MCAP…",
    isEnabled: hasSource,
    run: () => showDialog(<ClipDialog />),
  },
  {
    id: "source.textOptions",
    title: "Open again with text options…",
    isEnabled: () => useSource.getState().engine?.request.kind === "recording",
    run() {
      const { engine, summary } = useSource.getState();
      if (engine?.request.kind === "recording") askTextOptions(summary!.name, engine.request);
    },
  },
  {
    id: "source.close",
    title: "Close recording",
    isEnabled: hasSource,
    run() {
      closeSource();
      useShell.setState({ skipsStart: false });
    },
  },

  {
    id: "live.connect",
    title: "Connect to a robot…",
    shortcut: "Mod+Shift+O",
    run: () => showDialog(<ConnectDialog />),
  },
  {
    id: "live.record",
    title: "Start or stop recording",
    isEnabled: () => useSource.getState().live !== undefined,
    run: toggleRecording,
  },

  playback("toggle", "Play or pause", "Space", () =>
    usePlayback.getState().state?.isPlaying ? player()?.pause() : player()?.play(),
  ),
  playback("forward", "Step forward 100 ms", "ArrowRight", stepBy(0.1)),
  playback("back", "Step back 100 ms", "ArrowLeft", stepBy(-0.1)),
  playback("leapForward", "Step forward 1 s", "Shift+ArrowRight", stepBy(1)),
  playback("leapBack", "Step back 1 s", "Shift+ArrowLeft", stepBy(-1)),
  playback("next", "Next message", "Alt+ArrowRight", () => player()?.step({ toMessage: "next" })),
  playback("previous", "Previous message", "Alt+ArrowLeft", () =>
    player()?.step({ toMessage: "previous" }),
  ),
  playback("start", "Go to start", "Home", seekTo("start")),
  playback("end", "Go to end", "End", () => (isBuffered() ? player()?.follow() : seekTo("end")())),
  playback("loop", "Loop", "Mod+L", () => changeSettings({ loops: !useSettings.getState().loops })),

  {
    id: "marks.bookmark",
    title: "Add bookmark…",
    shortcut: "B",
    isEnabled: hasSource,
    run: () => showDialog(<BookmarkDialog />),
  },
  {
    id: "marks.next",
    title: "Next hit or bookmark",
    shortcut: "N",
    isEnabled: hasSource,
    run: () => seekToMark(1),
  },
  {
    id: "marks.previous",
    title: "Previous hit or bookmark",
    shortcut: "P",
    isEnabled: hasSource,
    run: () => seekToMark(-1),
  },

  {
    id: "layout.new",
    title: "New layout",
    run() {
      createLayout("Untitled");
      skipStart();
    },
  },
  { id: "layout.rename", title: "Rename layout…", run: () => showDialog(<RenameLayoutDialog />) },
  {
    id: "layout.duplicate",
    title: "Duplicate layout",
    run() {
      const { name, layout } = useLayouts.getState().current;
      createLayout(`${name} copy`, layout);
    },
  },
  { id: "layout.delete", title: "Delete layout…", run: () => showDialog(<DeleteLayoutDialog />) },
  { id: "layout.import", title: "Import layout…", run: () => main.choose("layout") },
  { id: "layout.export", title: "Export layout…", run: exportLayout },
  {
    id: "layout.undo",
    title: "Undo layout change",
    shortcut: "Mod+Z",
    isEnabled: () => useLayouts.getState().past.length > 0,
    run: undoLayout,
  },
  {
    id: "layout.redo",
    title: "Redo layout change",
    shortcut: "Mod+Shift+Z",
    isEnabled: () => useLayouts.getState().future.length > 0,
    run: redoLayout,
  },

  { id: "extension.install", title: "Install extension…", run: () => main.choose("extension") },
  {
    id: "app.palette",
    title: "Command palette…",
    shortcut: "Mod+K",
    run: () => showDialog(<CommandPalette commands={COMMANDS} />),
  },
  {
    id: "app.sidebar",
    title: "Show or hide the sidebar",
    shortcut: "Mod+B",
    run: () => changeSettings({ sidebar: useSettings.getState().sidebar ? "" : "topics" }),
  },
  {
    id: "app.shortcuts",
    title: "Keyboard shortcuts",
    shortcut: "?",
    run: () => showDialog(<ShortcutSheet commands={COMMANDS} />),
  },
  { id: "app.devTools", title: "Developer tools", run: () => main.openDevTools() },
];

export function findCommand(id: string): Command {
  const command = COMMANDS.find((each) => each.id === id);
  if (!command) throw new Error(`There is no command ${id}`);
  return command;
}

export function runCommand(id: string): void {
  const command = findCommand(id);
  if (command.isEnabled?.() ?? true) Promise.resolve(command.run()).catch(notifyError);
}

/** Whether the key was a shortcut. */
export function runShortcut(press: KeyPress): boolean {
  if (useShell.getState().dialog) return false;
  const command = COMMANDS.find(({ shortcut }) => shortcut && matchesShortcut(shortcut, press));
  if (command) runCommand(command.id);
  return command !== undefined;
}
