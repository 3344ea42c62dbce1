import type { ReactNode } from "react";

import { closeDialog } from "../../state/shell";
import { Button } from "../../ui/Button";

interface ConfirmButtonsProps {
  readonly disabled?: boolean;
  readonly onClick: () => void;
  readonly children: ReactNode;
}

/** Cancel, and the button that does what the dialog is for. */
export function ConfirmButtons(props: ConfirmButtonsProps) {
  return (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" {...props} />
    </>
  );
}
