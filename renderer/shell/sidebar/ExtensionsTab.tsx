import { Plus, Puzzle } from "lucide-react";
import { useEffect, useState } from "react";

import type { ImportableExtension } from "../../../preload/bridge";
import { main } from "../../main-process";
import { disableExtension, useExtensions, type Extension } from "../../state/extensions";
import { notifyError } from "../../state/notices";
import { showDialog } from "../../state/shell";
import { Button } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { Switch } from "../../ui/inputs";
import { runCommand } from "../commands";
import { ExtensionDialog } from "../extension-details/ExtensionDialog";
import { AppPermissions } from "../extension-details/Permissions";
import { useExtensionProblems } from "../extension-details/use-extension-problems";
import styles from "./tabs.module.css";

export function ExtensionsTab() {
  const extensions = useExtensions((state) => state.extensions);
  const [importable, setImportable] = useState<readonly ImportableExtension[]>([]);
  useEffect(
    () => void main.listImportableExtensions().then(setImportable, notifyError),
    [extensions.length],
  );

  const install = (
    <Button icon={Plus} onClick={() => runCommand("extension.install")}>
      Install extension…
    </Button>
  );
  return (
    <div className={styles.scroll}>
      {extensions.map((extension) => (
        <ExtensionCard key={extension.id} extension={extension} />
      ))}
      {extensions.length > 0 ? (
        <div className={styles.toolbar}>{install}</div>
      ) : (
        <div>
          <EmptyState icon={Puzzle} title="No extensions" actions={install}>
            Foxglove’s .foxe files work as they are. Each runs in a sandbox.
          </EmptyState>
        </div>
      )}
      {importable.length > 0 && (
        <section className={styles.card}>
          <h3>Found in other viewers</h3>
          {importable.map(({ id, displayName, version, viewer }) => (
            <div key={id} className={styles.line}>
              <p>
                {displayName} <span className={styles.muted}>{`${version}, from ${viewer}`}</span>
              </p>
              <Button
                aria-label={`Import ${displayName}`}
                onClick={() => void main.importExtension(id).catch(notifyError)}
              >
                Import
              </Button>
            </div>
          ))}
        </section>
      )}
      <AppPermissions className={styles.card} />
    </div>
  );
}

function ExtensionCard({ extension }: { readonly extension: Extension }) {
  const { id, displayName, version, publisher, description, enabled } = extension;
  const [problem] = useExtensionProblems(extension);
  const setEnabled = (on: boolean) =>
    void (on ? main.setExtensionEnabled(id, true) : disableExtension(id)).catch(notifyError);
  return (
    <section className={styles.card} aria-label={displayName}>
      <div className={styles.line}>
        <div>
          <h3>{displayName}</h3>
          <p className={styles.muted}>{`${version} by ${publisher}`}</p>
        </div>
        <Button onClick={() => showDialog(<ExtensionDialog id={id} />)}>Details</Button>
        <Switch aria-label={`Enable ${displayName}`} value={enabled} onChange={setEnabled} />
      </div>
      {description && <p>{description}</p>}
      {problem && <p className={styles.fault}>{problem}</p>}
    </section>
  );
}
