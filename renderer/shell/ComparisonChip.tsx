import { ChevronDown, GitCompareArrows, Timer, X } from "lucide-react";

import { fromSeconds, toSeconds } from "../../engine/time";
import { compareWith, currentComparison } from "../state/comparison";
import { showDialog } from "../state/shell";
import { useSource } from "../state/source";
import { Button } from "../ui/Button";
import { formatNumber } from "../ui/format";
import { Menu } from "../ui/Menu";
import { PromptDialog } from "./dialogs/PromptDialog";

function setOffset(text: string): void {
  const seconds = Number(text.replace(",", ".").replace(/\s*s$/, ""));
  if (!(Math.abs(seconds) < 1e9)) throw new Error("Give the offset in seconds, such as 2.5 or -10");
  void compareWith({ ...currentComparison()!, offset: fromSeconds(seconds) });
}

/** The second recording, while there is one. */
export function ComparisonChip({ className }: { readonly className?: string }) {
  const comparison = useSource(({ summary }) => summary?.comparison);
  if (!comparison) return undefined;
  const { name, prefix } = comparison;
  const offset = formatNumber(toSeconds(comparison.offset), 9);
  const askOffset = () =>
    showDialog(
      <PromptDialog
        title="Offset of the second recording"
        label="Seconds"
        action="Align"
        note={`How many seconds after the first recording ${name} starts on the timeline.`}
        initial={offset}
        onSubmit={setOffset}
      />,
    );
  const entries = [
    { heading: `Its topics are under ${prefix}/` },
    { label: "Align by start", checked: comparison.offset === 0n, onSelect: () => setOffset("0") },
    { label: "Set an offset…", icon: Timer, detail: `${offset} s`, onSelect: askOffset },
    { label: "Stop comparing", icon: X, onSelect: () => void compareWith(undefined) },
  ];
  return (
    <Menu entries={entries}>
      <Button
        variant="quiet"
        icon={GitCompareArrows}
        className={className}
        aria-label={`Compared with ${name}`}
      >
        <span>{`${prefix}: ${name}`}</span>
        <ChevronDown />
      </Button>
    </Menu>
  );
}
