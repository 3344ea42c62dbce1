import type { LucideIcon } from "lucide-react";

import type { InitPanel, ValueType } from "../../extensions-sdk/api";

export interface TopicOverview {
  readonly name: string;
  readonly schemaName: string;
  readonly messageCount: number;
  readonly type?: ValueType;
}

/** A panel that would show some of a recording well, for the layout that is made from its topics. */
export interface PanelSuggestion {
  /** `main` is the large area; `side` stacks at its right; `bottom` lines up below both. */
  readonly area: "main" | "side" | "bottom";
  readonly config: Readonly<Record<string, unknown>>;
  /** Left out where enough other panels have something to show. */
  readonly isSpare?: boolean;
}

/** What the shell knows of a built-in panel before its code is loaded. */
export interface PanelDefinition {
  /** The name that Foxglove's layouts use. */
  readonly type: string;
  /** Older names, which open the same panel. */
  readonly formerTypes?: readonly string[];
  readonly title: string;
  readonly description: string;
  readonly icon: LucideIcon;
  load(): Promise<{ readonly initPanel: InitPanel }>;
  suggest?(topics: readonly TopicOverview[]): readonly PanelSuggestion[];
}
