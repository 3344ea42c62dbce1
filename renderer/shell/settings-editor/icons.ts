import * as lucide from "lucide-react";

import type { SettingsIcon } from "../../../extensions-sdk/api";

const ICONS: Record<SettingsIcon, lucide.LucideIcon> = {
  Add: lucide.Plus,
  Addchart: lucide.ChartNoAxesCombined,
  Background: lucide.Layers,
  Cached: lucide.RefreshCcw,
  Camera: lucide.Camera,
  Cells: lucide.Grid2x2,
  Check: lucide.Check,
  Circle: lucide.Circle,
  Clear: lucide.X,
  Clock: lucide.Clock,
  Collapse: lucide.ChevronsDownUp,
  Cube: lucide.Box,
  Delete: lucide.Trash2,
  Expand: lucide.ChevronsUpDown,
  Flag: lucide.Flag,
  Folder: lucide.Folder,
  FolderOpen: lucide.FolderOpen,
  Grid: lucide.Grid3x3,
  Hive: lucide.Hexagon,
  ImageProjection: lucide.Image,
  Map: lucide.Map,
  Move: lucide.Move,
  MoveDown: lucide.ArrowDown,
  MoveUp: lucide.ArrowUp,
  NorthWest: lucide.ArrowUpLeft,
  Note: lucide.StickyNote,
  NoteFilled: lucide.FileText,
  Points: lucide.Grip,
  PrecisionManufacturing: lucide.Bot,
  Radar: lucide.Radar,
  Settings: lucide.Settings,
  Shapes: lucide.Shapes,
  Share: lucide.Share2,
  Star: lucide.Star,
  SouthEast: lucide.ArrowDownRight,
  Sync: lucide.RefreshCw,
  Timeline: lucide.ChartLine,
  Topic: lucide.Rss,
  Tune: lucide.SlidersHorizontal,
  Walk: lucide.Footprints,
  World: lucide.Globe,
};

/** A panel may name an icon that is newer than this list. */
export function settingsIcon(name: SettingsIcon | undefined): lucide.LucideIcon | undefined {
  return name && Object.hasOwn(ICONS, name) ? ICONS[name] : undefined;
}
