import { X } from "lucide-react";

import { APP_SUBJECT, FILES_PERMISSION, ROBOT_PERMISSION } from "../../../preload/bridge";
import { main } from "../../main-process";
import { restartExtension, useExtensions } from "../../state/extensions";
import { notifyError } from "../../state/notices";
import { IconButton } from "../../ui/Button";
import { Switch } from "../../ui/inputs";
import styles from "./ExtensionDialog.module.css";

const LABELS = new Map([
  [ROBOT_PERMISSION, "Control the robot"],
  [FILES_PERMISSION, "Read files in package folders"],
]);

const useDecisions = (subject: string) =>
  useExtensions((state) => state.permissions).filter((decision) => decision.subject === subject);

/** What one subject has been allowed and denied, with the means to change that. */
export function Permissions({ subject }: { readonly subject: string }) {
  const decisions = useDecisions(subject).sort((a, b) => a.permission.localeCompare(b.permission));
  if (decisions.length === 0) {
    return (
      <p className={styles.muted}>
        None. It has to ask before it uses the network or controls a robot.
      </p>
    );
  }

  /** A restart closes sockets that are open already, and retries what was refused. */
  function change(update: Promise<void>): void {
    update
      .then(() => (subject !== APP_SUBJECT ? restartExtension(subject) : undefined))
      .catch(notifyError);
  }

  return decisions.map(({ permission, granted }) => {
    const label = LABELS.get(permission) ?? `Connect to ${permission}`;
    return (
      <div key={permission} className={styles.permission}>
        <span>{label}</span>
        <Switch
          aria-label={label}
          value={granted}
          onChange={(next) => change(main.decidePermission({ subject, permission, granted: next }))}
        />
        <IconButton
          icon={X}
          label="Forget, and ask again"
          onClick={() => change(main.forgetPermission(subject, permission))}
        />
      </div>
    );
  });
}

export function AppPermissions({ className }: { readonly className?: string }) {
  if (useDecisions(APP_SUBJECT).length === 0) return undefined;
  return (
    <section className={className}>
      <h3>Addresses in recordings and layouts</h3>
      <Permissions subject={APP_SUBJECT} />
    </section>
  );
}
