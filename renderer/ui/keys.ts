const TEXT_ENTRY =
  "input:not([type=checkbox], [type=range]), textarea, select, [contenteditable], [role=textbox]";
const OWN_ARROWS =
  "input[type=range], [role=menu], [role=dialog], [role=tablist], [role=radiogroup]";
const OWN_SPACE = "button, a, summary, input, [role=menu], [role=dialog]";

/** Whether the focused control has a use for this key, so that it is no shortcut. */
export function usesKey({
  target,
  key,
  ctrlKey,
  metaKey,
  defaultPrevented,
}: KeyboardEvent): boolean {
  if (defaultPrevented) return true;
  if (!(target instanceof Element)) return false;
  const isEditingKey = !(ctrlKey || metaKey) || /^([acvxyz]|Arrow.*|Home|End)$/i.test(key);
  if (target.closest(TEXT_ENTRY)) return isEditingKey;
  if (key !== " ")
    return /^(Arrow|Home|End|Escape)/.test(key) && target.closest(OWN_ARROWS) !== null;
  return target.closest(OWN_SPACE) !== null && !wasClickedLast(target);
}

let lastClicked: EventTarget | null = null;
addEventListener("pointerdown", ({ target }) => (lastClicked = target), { capture: true });

/** A button keeps the focus after a click, but Space then still means play. */
function wasClickedLast(target: Element): boolean {
  return lastClicked instanceof Node && target.contains(lastClicked) && target.matches("button");
}
