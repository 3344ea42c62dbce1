import { create } from "zustand";

import { messageOf } from "../../engine/problem";

export interface NoticeAction {
  readonly label: string;
  readonly run: () => void;
}

export interface Notice {
  readonly severity: "info" | "error" | "question";
  readonly message: string;
  readonly actions?: readonly NoticeAction[];
  /** Called when it is closed without an action. */
  readonly onDismiss?: () => void;
}

const INFO_MS = 5000;
const MOST_NOTICES = 5;

/** Short messages in the corner. Only `info` without actions goes away by itself. */
export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function notify(notice: Notice): void {
  const others = useNotices.getState().notices.filter(({ message }) => message !== notice.message);
  const notices = [...others, notice];
  const surplus = notices.filter(({ severity }) => severity !== "question").slice(0, -MOST_NOTICES);
  useNotices.setState({ notices: notices.filter((each) => !surplus.includes(each)) });
  if (notice.severity === "info" && !notice.actions) setTimeout(() => closeNotice(notice), INFO_MS);
}

export function notifyError(error: unknown): void {
  notify({ severity: "error", message: messageOf(error) });
}

export function closeNotice(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((each) => each !== notice) }));
}
