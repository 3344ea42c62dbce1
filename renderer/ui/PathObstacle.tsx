import type { LucideIcon } from "lucide-react";

import type { PanelExtensionContext } from "../../extensions-sdk/api";
import { Button } from "./Button";
import { EmptyState } from "./EmptyState";
import type { PathValues } from "./use-path-values";

interface PathObstacleProps extends PathValues {
  readonly context: PanelExtensionContext;
  readonly icon: LucideIcon;
  readonly path: string;
}

/** Says why a panel's path has given no value. */
export function PathObstacle({ context, icon, path, query }: PathObstacleProps) {
  const settings = <Button onClick={() => context.sightline.openSettings()}>Open settings</Button>;
  if (!path.trim()) {
    return (
      <EmptyState icon={icon} title="No field is chosen" actions={settings}>
        Drag one here from the topic list, or type its path.
      </EmptyState>
    );
  }
  return query.fault === undefined ? (
    <EmptyState title="No message yet">Play, or seek to a time after the first one.</EmptyState>
  ) : (
    <EmptyState title="This path gives nothing" actions={settings}>
      {query.fault}
    </EmptyState>
  );
}
