import { Puzzle, TriangleAlert, X } from "lucide-react";
import { memo, useEffect, useRef, useState } from "react";

import { panelType, type PanelId } from "../../layout/model";
import { main } from "../../main-process";
import { mountBuiltIn } from "../../panel-host/mount-built-in";
import { mountExtensionPanel } from "../../sandbox/mount-panel";
import { findExtensionPanel } from "../../sandbox/panel-types";
import {
  disableExtension,
  restartExtension,
  useExtensions,
  type Extension,
} from "../../state/extensions";
import { notifyError } from "../../state/notices";
import { setPanelStatus, usePanels } from "../../state/panels";
import { Button, IconButton } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import type { PanelDefinition } from "../../ui/panel-definition";
import { findBuiltInPanel } from "../built-in-panels";
import { runCommand, runShortcut } from "../commands";
import styles from "./Tile.module.css";

export const PanelBody = memo(function PanelBody({ id }: { readonly id: PanelId }) {
  const extensions = useExtensions((state) => state.extensions);
  const type = panelType(id);
  const builtIn = findBuiltInPanel(type);
  if (builtIn) return <BuiltInPanel id={id} definition={builtIn} />;

  const found = findExtensionPanel(extensions, type);
  if (found?.extension.isStopped) return undefined;
  if (found?.extension.enabled)
    return <ExtensionPanel key={found.extension.run} id={id} {...found} />;
  return found ? (
    <EmptyState
      icon={Puzzle}
      title={`${found.extension.displayName} is disabled`}
      actions={
        <Button onClick={() => void main.setExtensionEnabled(found.extension.id, true)}>
          Enable
        </Button>
      }
    />
  ) : (
    <EmptyState
      icon={Puzzle}
      title={`“${type}” is not available`}
      actions={<Button onClick={() => runCommand("extension.install")}>Install extension…</Button>}
    >
      If it comes from an extension, install that. Its settings stay in the layout.
    </EmptyState>
  );
});

function BuiltInPanel({
  id,
  definition,
}: {
  readonly id: PanelId;
  readonly definition: PanelDefinition;
}) {
  const mount = useRef<HTMLDivElement>(null);
  const [attempt, setAttempt] = useState(0);
  useEffect(() => mountBuiltIn(id, definition, mount.current!), [id, definition, attempt]);
  return (
    <div className={styles.body}>
      <div ref={mount} className={styles.mount} />
      <Trouble id={id} restart={() => setAttempt(attempt + 1)} />
    </div>
  );
}

interface ExtensionPanelProps {
  readonly id: PanelId;
  readonly extension: Extension;
  readonly name: string;
}

function ExtensionPanel({ id, extension, name }: ExtensionPanelProps) {
  const mount = useRef<HTMLDivElement>(null);
  // Within one run, nothing that the frame depends on changes.
  const [started] = useState(extension);
  useEffect(
    () =>
      mountExtensionPanel(id, started, name, mount.current!, {
        keyPressed: runShortcut,
        isBuiltIn: (type) => findBuiltInPanel(type) !== undefined,
      }),
    [id, started, name],
  );
  return (
    <div className={styles.body}>
      <div ref={mount} className={styles.mount} />
      <Trouble
        id={id}
        restart={() => void restartExtension(extension.id).catch(notifyError)}
        disable={() => void disableExtension(extension.id).catch(notifyError)}
      />
    </div>
  );
}

interface TroubleProps {
  readonly id: PanelId;
  readonly restart: () => void;
  readonly disable?: () => void;
}

function Trouble({ id, restart, disable }: TroubleProps) {
  const trouble = usePanels(({ statuses }) => statuses.get(id)?.trouble);
  if (trouble === undefined) return undefined;
  return (
    <div className={styles.trouble} role="alert">
      <TriangleAlert />
      <p>{trouble}</p>
      <Button onClick={restart}>Restart</Button>
      {disable && <Button onClick={disable}>Disable</Button>}
      <IconButton
        icon={X}
        label="Dismiss"
        onClick={() => setPanelStatus(id, { trouble: undefined })}
      />
    </div>
  );
}
