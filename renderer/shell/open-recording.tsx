import { messageOf } from "../../engine/problem";
import type { RecordingRequest } from "../engine/protocol";
import { notify } from "../state/notices";
import { showDialog } from "../state/shell";
import { openSource } from "../state/source";
import { TextOptionsDialog } from "./dialogs/TextOptionsDialog";

/** A message that names a flag of the CLI is asking for one of the text options. */
export const asksForTextOptions = (message: string) => / --[a-z]/.test(message);

/** Whether it opened. An ambiguous text file gets the offer to say how it is meant. */
export function openRecording(name: string, request: RecordingRequest): Promise<boolean> {
  return openSource(name, request, (error) => {
    const message = messageOf(error);
    const answer = { label: "Set options…", run: () => askTextOptions(name, request) };
    notify({
      severity: "error",
      message,
      actions: asksForTextOptions(message) ? [answer] : undefined,
    });
  });
}

export function askTextOptions(name: string, request: RecordingRequest): void {
  showDialog(
    <TextOptionsDialog
      initial={request.text ?? {}}
      onOpen={(text) => void openRecording(name, { ...request, text })}
    />,
  );
}
