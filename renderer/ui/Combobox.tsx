import { Popover } from "radix-ui";
import { useId, useRef, useState, type ComponentProps, type KeyboardEvent } from "react";

import { clamp } from "../../engine/util/numbers";
import { classes } from "./classes";
import styles from "./Combobox.module.css";
import { useDraft } from "./inputs";
import inputStyles from "./inputs.module.css";

export interface ComboboxProps extends Omit<ComponentProps<"input">, "value" | "onChange"> {
  readonly value: string;
  /** Called for each key, and for a chosen suggestion. */
  readonly onChange: (value: string) => void;
  /** Called for Enter, and for a chosen suggestion. */
  readonly onCommit?: (value: string) => void;
  readonly suggest: (text: string) => readonly string[];
}

/** A text field with suggestions. Any text is allowed. */
export function Combobox({
  value,
  onChange,
  onCommit,
  suggest,
  className,
  ...rest
}: ComboboxProps) {
  const listId = useId();
  const input = useRef<HTMLInputElement>(null);
  const draft = useDraft(value, onChange);
  const [isOpen, setOpen] = useState(false);
  const [active, setActive] = useState(-1);
  const suggestions =
    isOpen && !rest.readOnly ? suggest(draft.value).filter((it) => it !== draft.value) : [];

  function type(text: string, open: boolean): void {
    draft.onChange({ target: { value: text } });
    setActive(-1);
    setOpen(open);
  }

  function commit(text: string): void {
    type(text, false);
    if (!onCommit) return;
    onCommit(text);
    draft.onBlur();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const chosen = suggestions[active];
    if (direction) {
      setOpen(true);
      setActive(clamp(active + direction, 0, suggestions.length - 1));
    } else if (event.key === "Enter") commit(chosen ?? draft.value);
    else if (event.key === "Tab" && chosen !== undefined) type(chosen, true);
    else return;
    event.preventDefault();
  }

  return (
    <Popover.Root open={suggestions.length > 0} onOpenChange={setOpen}>
      <Popover.Anchor asChild>
        <input
          ref={input}
          className={classes(inputStyles.input, className)}
          role="combobox"
          aria-autocomplete="list"
          aria-expanded={suggestions.length > 0}
          aria-controls={suggestions.length > 0 ? listId : undefined}
          aria-activedescendant={active in suggestions ? `${listId}-${active}` : undefined}
          value={draft.value}
          onChange={({ target }) => type(target.value, true)}
          onFocus={() => setOpen(true)}
          onClick={() => setOpen(true)}
          onBlur={() => {
            draft.onBlur();
            setOpen(false);
          }}
          onKeyDown={onKeyDown}
          {...rest}
        />
      </Popover.Anchor>
      <Popover.Portal>
        <Popover.Content
          id={listId}
          className={styles.list}
          role="listbox"
          aria-label="Suggestions"
          align="start"
          sideOffset={2}
          collisionPadding={8}
          // The focus stays in the field throughout.
          onOpenAutoFocus={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
          onMouseDown={(event) => event.preventDefault()}
          onInteractOutside={(event) => event.target === input.current && event.preventDefault()}
        >
          {suggestions.map((suggestion, index) => (
            <div
              key={suggestion}
              id={`${listId}-${index}`}
              ref={
                index === active ? (row) => row?.scrollIntoView({ block: "nearest" }) : undefined
              }
              className={styles.option}
              role="option"
              aria-selected={index === active}
              onClick={() => commit(suggestion)}
            >
              {suggestion}
            </div>
          ))}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
