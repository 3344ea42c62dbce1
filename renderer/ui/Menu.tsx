import { Check, ChevronRight, type LucideIcon } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { useRef, type ReactElement } from "react";

import styles from "./Menu.module.css";

export interface MenuItem {
  readonly label: string;
  readonly icon?: LucideIcon;
  /** Shown at the right: a shortcut, or where the item comes from. */
  readonly detail?: string;
  readonly checked?: boolean;
  readonly disabled?: boolean;
  readonly submenu?: MenuEntries;
  readonly onSelect?: () => void;
}

/** `false` stands for an entry that does not apply. */
export type MenuEntries = readonly (
  MenuItem | { readonly heading: string } | "separator" | false
)[];

interface MenuProps {
  /** The button that opens the menu. */
  readonly children: ReactElement;
  /** A function is called only when the menu opens. */
  readonly entries: MenuEntries | (() => MenuEntries);
  readonly align?: "start" | "end";
}

export function Menu({ children, entries, align = "start" }: MenuProps) {
  const chosen = useRef<MenuItem>(undefined);
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className={styles.menu}
          align={align}
          sideOffset={4}
          collisionPadding={8}
          // An item acts once the menu has let go of the focus, which the action may want.
          onCloseAutoFocus={(event) => {
            const item = chosen.current;
            chosen.current = undefined;
            if (item) event.preventDefault();
            item?.onSelect?.();
          }}
        >
          <Entries entries={entries} choose={(item) => (chosen.current = item)} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

function Entries({
  entries,
  choose,
}: Pick<MenuProps, "entries"> & { choose: (item: MenuItem) => void }) {
  return (typeof entries === "function" ? entries() : entries).map((entry, index) => {
    if (!entry) return undefined;
    if (entry === "separator")
      return <DropdownMenu.Separator key={index} className={styles.separator} />;
    if ("heading" in entry) {
      return (
        <DropdownMenu.Label key={index} className={styles.heading}>
          {entry.heading}
        </DropdownMenu.Label>
      );
    }
    const { label, detail, checked, disabled, submenu } = entry;
    const Icon = checked ? Check : entry.icon;
    const content = (
      <>
        <span className={styles.icon}>{Icon && <Icon />}</span>
        <span className={styles.label}>{label}</span>
        {detail && <kbd>{detail}</kbd>}
      </>
    );
    if (!submenu) {
      return (
        <DropdownMenu.Item
          key={index}
          className={styles.item}
          disabled={disabled}
          onSelect={() => choose(entry)}
          {...(checked !== undefined && { role: "menuitemradio", "aria-checked": checked })}
        >
          {content}
        </DropdownMenu.Item>
      );
    }
    return (
      <DropdownMenu.Sub key={index}>
        <DropdownMenu.SubTrigger className={styles.item} disabled={disabled}>
          {content}
          <ChevronRight />
        </DropdownMenu.SubTrigger>
        <DropdownMenu.Portal>
          <DropdownMenu.SubContent className={styles.menu} collisionPadding={8}>
            <Entries entries={submenu} choose={choose} />
          </DropdownMenu.SubContent>
        </DropdownMenu.Portal>
      </DropdownMenu.Sub>
    );
  });
}
