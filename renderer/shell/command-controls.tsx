import type { LucideIcon } from "lucide-react";

import { IconButton } from "../ui/Button";
import type { MenuItem } from "../ui/Menu";
import { findCommand, runCommand } from "./commands";
import { formatShortcut } from "./shortcuts";

export function commandItem(id: string, icon?: LucideIcon, label?: string): MenuItem {
  const command = findCommand(id);
  return {
    label: label ?? command.title,
    icon,
    detail: formatShortcut(command.shortcut),
    disabled: command.isEnabled?.() === false,
    onSelect: () => runCommand(id),
  };
}

interface CommandButtonProps {
  readonly id: string;
  readonly icon: LucideIcon;
  readonly label?: string;
  readonly pressed?: boolean;
  readonly className?: string;
}

export function CommandButton({ id, label, ...rest }: CommandButtonProps) {
  const { title, shortcut } = findCommand(id);
  return (
    <IconButton
      label={label ?? title}
      shortcut={formatShortcut(shortcut)}
      onClick={() => runCommand(id)}
      {...rest}
    />
  );
}
