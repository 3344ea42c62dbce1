import { CircleAlert, Info, ShieldQuestion, X } from "lucide-react";

import { closeNotice, useNotices, type Notice } from "../state/notices";
import { Button, IconButton } from "../ui/Button";
import styles from "./Notices.module.css";

const ICONS = { info: Info, error: CircleAlert, question: ShieldQuestion };

export function Notices() {
  const { notices } = useNotices();
  return (
    <div className={styles.notices}>
      {notices.map((notice) => (
        <NoticeCard key={notice.message} notice={notice} />
      ))}
    </div>
  );
}

function NoticeCard({ notice }: { readonly notice: Notice }) {
  const { severity, message, actions } = notice;
  const Icon = ICONS[severity];
  const closing = (then?: () => void) => () => {
    closeNotice(notice);
    then?.();
  };
  return (
    <div
      className={styles.notice}
      data-severity={severity}
      role={severity === "info" ? "status" : "alert"}
    >
      <Icon />
      <p>{message}</p>
      <IconButton icon={X} label="Dismiss" onClick={closing(notice.onDismiss)} />
      {actions && (
        <div className={styles.actions}>
          {actions.map(({ label, run }) => (
            <Button key={label} onClick={closing(run)}>
              {label}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
