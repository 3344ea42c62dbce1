import { ArrowDown, ArrowUp } from "lucide-react";
import type { ComponentProps, DragEvent } from "react";

import type { SettingsTreeAction, SettingsTreeNode } from "../../../extensions-sdk/api";
import type { MenuItem } from "../../ui/Menu";
import { orderedNodes } from "./tree";

export interface Reordering {
  readonly menu: readonly MenuItem[];
  readonly dragProps: ComponentProps<"div">;
}

let dragged:
  { readonly path: readonly string[]; readonly key: string; readonly group: string } | undefined;

/** The ways to move one child of a node; `undefined` where it cannot be moved. */
export function reorderingOf(
  parent: SettingsTreeNode,
  path: readonly string[],
  key: string,
  dispatch: (action: SettingsTreeAction) => void,
): Reordering | undefined {
  const { childrenReorderable } = parent;
  const keys = orderedNodes(parent.children, true)
    .filter(([, node]) => node.reorderable !== false)
    .map(([each]) => each);
  const index = keys.indexOf(key);
  if (!childrenReorderable || index < 0 || (childrenReorderable === true && keys.length < 2))
    return undefined;
  const group = childrenReorderable === true ? JSON.stringify(path) : childrenReorderable.group;

  const step = (label: string, by: 1 | -1): MenuItem => ({
    label,
    icon: by < 0 ? ArrowUp : ArrowDown,
    disabled: keys[index + by] === undefined,
    onSelect() {
      const payload = {
        path,
        fromKey: key,
        toKey: keys[index + by]!,
        position: by < 0 ? "before" : "after",
      } as const;
      dispatch({ action: "reorder-children", payload });
    },
  });

  function onDrop({ currentTarget, clientY }: DragEvent): void {
    if (dragged?.group !== group) return;
    const isSameParent = dragged.path.join("\0") === path.join("\0");
    if (isSameParent && dragged.key === key) return;
    const { top, height } = currentTarget.getBoundingClientRect();
    const position = clientY < top + height / 2 ? "before" : "after";
    const source = isSameParent ? {} : { sourcePath: dragged.path };
    dispatch({
      action: "reorder-children",
      payload: { path, ...source, fromKey: dragged.key, toKey: key, position },
    });
  }

  return {
    menu: [step("Move up", -1), step("Move down", 1)],
    dragProps: {
      draggable: true,
      onDragStart: () => (dragged = { path, key, group }),
      onDragEnd: () => (dragged = undefined),
      onDragOver: (event) => dragged?.group === group && event.preventDefault(),
      onDrop,
    },
  };
}
