import { shortened } from "../../engine/util/text";
import {
  APP_SUBJECT,
  FILE_INPUT_ID,
  FILES_PERMISSION,
  ROBOT_PERMISSION,
  type WindowApi,
} from "../../preload/bridge";
import { main } from "../main-process";
import { holdFrames, releaseFrames } from "../sandbox/frame-loading";
import { compareWith } from "../state/comparison";
import { findExtension, setInstalled, updateExtension, useExtensions } from "../state/extensions";
import { connectTo } from "../state/live";
import { notify } from "../state/notices";
import { addProblem } from "../state/problems";
import { useShell } from "../state/shell";
import { runCommand } from "./commands";
import { describeInputs } from "./describe-inputs";
import { importLayout } from "./layout-files";
import { openRecording } from "./open-recording";
import { recoverPage } from "./recovery";

/** What the window does for the main process. */
export const windowApi: WindowApi = {
  holdFrames,
  releaseFrames,
  openRecording({ inputs, paths, urls, latchedCount, comparisonOffset, text }) {
    const input = document.getElementById(FILE_INPUT_ID) as HTMLInputElement;
    const files = paths.length > 0 ? [...(input.files ?? [])] : [];
    input.value = "";
    const latchedFrom = files.splice(files.length - latchedCount);
    const { name } = describeInputs(inputs);
    const recording = { kind: "recording", inputs, files, urls, latchedFrom, text } as const;
    return comparisonOffset === undefined
      ? openRecording(name, recording)
      : compareWith({ name, recording, offset: comparisonOffset });
  },
  offerEarlierParts: () =>
    new Promise((answer) =>
      notify({
        severity: "info",
        message:
          "This is a later part of a split bag. Latched topics, such as /tf_static, may be only in the earlier parts.",
        actions: [
          { label: "Add latched topics", run: () => answer("latched") },
          { label: "Open the whole bag", run: () => answer("all") },
        ],
        onDismiss: () => answer(undefined),
      }),
    ),
  connectTo,
  importLayout,
  runCommand,
  recoverPage,
  notify: (severity, message) => notify({ severity, message }),
  reportProblem: (message) => addProblem("main", { severity: "error", message }),
  recentChanged: (recent) => useShell.setState({ recent }),
  extensionsChanged: setInstalled,
  removeFrames: (id) => updateExtension(id, { isStopped: true }),
  permissionsChanged: (permissions) => useExtensions.setState({ permissions }),

  askPermission: (subject, permission) =>
    new Promise((answer) =>
      notify({
        severity: "question",
        message: permissionQuestion(subject, permission),
        actions: [
          { label: "Deny", run: () => answer(false) },
          { label: "Allow", run: () => answer(true) },
        ],
        onDismiss: () => answer(undefined),
      }),
    ),

  offerLink: (url) =>
    notify({
      severity: "info",
      message: `A panel wants to open ${shortened(url, 300)}`,
      actions: [{ label: "Open in browser", run: () => void main.openLink(url) }],
    }),
};

function permissionQuestion(subject: string, permission: string): string {
  if (subject === APP_SUBJECT)
    return `This recording or layout refers to ${permission}. Fetch from there?`;
  const who = `The extension ${findExtension(subject)?.displayName ?? ""} (${subject})`;
  if (permission === FILES_PERMISSION)
    return `${who} wants to read files: those in your package folders, and a connected robot's.`;
  return permission === ROBOT_PERMISSION
    ? `${who} wants to control the robot: to publish, call services and set parameters.`
    : `${who} wants to connect to ${permission}. It could send your data there.`;
}
