import * as z from "zod";
import { create } from "zustand";

import { main } from "../../main-process";
import { saveDocument } from "../../state/saving";

const draftsSchema = z.object({ drafts: z.record(z.string(), z.string()).catch({}) });

/** Text that has been typed but not saved, by layout and script. It outlives a restart. */
export const useDrafts = create<z.infer<typeof draftsSchema>>(() => ({ drafts: {} }));

let loading: Promise<void> | undefined;

export function loadDrafts(): Promise<void> {
  return (loading ??= main
    .readDocument("drafts/scripts")
    .then((saved) => useDrafts.setState(draftsSchema.parse(saved ?? {}))));
}

export const draftKey = (layoutId: string, scriptId: string) => `${layoutId}/${scriptId}`;

/** `undefined` forgets the draft. */
export function setDraft(key: string, text: string | undefined): void {
  const { [key]: before, ...others } = useDrafts.getState().drafts;
  if (before === text) return;
  useDrafts.setState({ drafts: text === undefined ? others : { ...others, [key]: text } });
  saveDocument("drafts/scripts", useDrafts.getState());
}
