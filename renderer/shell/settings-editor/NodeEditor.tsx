import { ChevronDown, ChevronRight, EllipsisVertical, Eye, EyeOff, Pencil } from "lucide-react";
import { useEffect, useRef, useState } from "react";

import { quoteTopic, topicOfPath } from "../../../engine/paths/parse";
import type { SettingsTreeNode, SettingsTreeNodeDrag } from "../../../extensions-sdk/api";
import { Button, IconButton } from "../../ui/Button";
import { RenameInput } from "../../ui/inputs";
import { Menu, type MenuEntries } from "../../ui/Menu";
import { draggablePath } from "../../ui/path-drag";
import { updateAction, useEditor } from "./editor-context";
import { FieldRow, Notes } from "./FieldRow";
import { settingsIcon } from "./icons";
import { reorderingOf, type Reordering } from "./reordering";
import styles from "./SettingsEditor.module.css";
import { orderedNodes, startsWithPath } from "./tree";

type Path = readonly string[];

const VISIBILITY_OPTIONS = ["All", "Visible", "Hidden"];

export function NodeList({
  path,
  parent,
}: {
  readonly path: Path;
  readonly parent: SettingsTreeNode;
}) {
  const { dispatch, isFiltered } = useEditor();
  const [listed, setListed] = useState<unknown>("All");
  const all = orderedNodes(parent.children, Boolean(parent.childrenReorderable));
  const hasFilter = parent.enableVisibilityFilter && all.length > 0;
  const shown = all.filter(
    ([, { visible }]) =>
      !hasFilter || listed === "All" || visible === undefined || visible === (listed === "Visible"),
  );
  return (
    <>
      {hasFilter && (
        <FieldRow
          field={{
            label: "List",
            input: "toggle",
            options: VISIBILITY_OPTIONS,
            value: String(listed),
          }}
          onChange={setListed}
        />
      )}
      {shown.map(([key, node]) => (
        <NodeEditor
          key={key}
          path={[...path, key]}
          node={node}
          reordering={reorderingOf(parent, path, key, dispatch)}
          mayDrag={!isFiltered && shown.length === all.length}
        />
      ))}
    </>
  );
}

interface NodeEditorProps {
  readonly path: Path;
  readonly node: SettingsTreeNode;
  readonly reordering: Reordering | undefined;
  readonly mayDrag: boolean;
}

function NodeEditor({ path, node, reordering, mayDrag }: NodeEditorProps) {
  const { dispatch, isFiltered, focusedPath } = useEditor();
  const element = useRef<HTMLDivElement>(null);
  const [isExpanded, setExpanded] = useState(node.defaultExpansionState !== "collapsed");
  const [isRenaming, setRenaming] = useState(false);
  const label = node.label ?? (path.at(-1) === "general" ? "General" : path.at(-1)!);
  const fields = Object.entries(node.fields ?? {});
  const hasContent = fields.length > 0 || orderedNodes(node.children).length > 0;
  const isOpen = hasContent && (isExpanded || isFiltered);
  const Icon = settingsIcon(node.icon);

  const leadsToFocus = startsWithPath(focusedPath, path);
  const isFocused = leadsToFocus && focusedPath?.length === path.length;
  useEffect(() => {
    if (leadsToFocus) setExpanded(true);
    if (isFocused) element.current?.scrollIntoView({ block: "nearest" });
  }, [focusedPath, leadsToFocus, isFocused]);

  function rename(text: string | undefined): void {
    setRenaming(false);
    if (text !== undefined) dispatch(updateAction([...path, "label"], "string", text));
  }

  return (
    <div
      ref={element}
      className={styles.node}
      role="group"
      aria-label={label}
      data-depth={Math.min(2, path.length)}
    >
      <div
        className={styles.header}
        data-focused={isFocused ? "" : undefined}
        data-hidden={node.visible === false ? "" : undefined}
        {...(!isRenaming &&
          (reordering && mayDrag ? reordering.dragProps : pathDragProps(node.drag)))}
      >
        {isRenaming ? (
          <RenameInput label="Name" value={label} onDone={rename} />
        ) : (
          <button
            type="button"
            className={styles.toggle}
            aria-expanded={hasContent ? isOpen : undefined}
            title={node.help ?? label}
            onClick={() => setExpanded(!isExpanded)}
          >
            <span className={styles.chevron}>
              {hasContent && (isOpen ? <ChevronDown /> : <ChevronRight />)}
            </span>
            {Icon ? (
              <Icon style={{ color: node.color }} />
            ) : (
              node.color && <i style={{ backgroundColor: node.color }} />
            )}
            <span className={styles.label}>{label}</span>
          </button>
        )}
        {node.renamable && (
          <IconButton icon={Pencil} label="Rename" onClick={() => setRenaming(true)} />
        )}
        <Actions path={path} node={node} moves={reordering?.menu ?? []} />
        {node.visible !== undefined && (
          <IconButton
            icon={node.visible ? Eye : EyeOff}
            label={`${node.visible ? "Hide" : "Show"} ${label}`}
            onClick={() => dispatch(updateAction([...path, "visible"], "boolean", !node.visible))}
          />
        )}
      </div>
      <Notes error={node.error} warning={node.warning} />
      {isOpen && (
        <div className={styles.content}>
          {fields.map(
            ([key, field]) =>
              field && (
                <FieldRow
                  key={key}
                  field={field}
                  onChange={(value) => dispatch(updateAction([...path, key], field.input, value))}
                />
              ),
          )}
          <NodeList path={path} parent={node} />
        </div>
      )}
    </div>
  );
}

function pathDragProps(drag: SettingsTreeNodeDrag | undefined) {
  if (!drag) return undefined;
  const path = drag.type === "topic" ? quoteTopic(drag.topicName) : drag.value;
  return draggablePath({ path, topic: topicOfPath(path) ?? "" });
}

function Actions({
  path,
  node,
  moves,
}: {
  path: Path;
  node: SettingsTreeNode;
  moves: MenuEntries;
}) {
  const { dispatch } = useEditor();
  const perform = (id: string) => () =>
    dispatch({ action: "perform-node-action", payload: { id, path } });
  const actions = node.actions ?? [];
  const inline = actions
    .filter((action) => action.type === "action")
    .filter(({ display }) => display === "inline");
  const inMenu = actions.flatMap((action): MenuEntries => {
    if (action.type === "divider") return ["separator"];
    const { id, label, icon, disabled, display } = action;
    return display === "inline"
      ? []
      : [{ label, disabled, icon: settingsIcon(icon), onSelect: perform(id) }];
  });
  const entries = [...inMenu, ...moves];

  return (
    <>
      {inline.map(({ id, label, icon, disabled, color }) => {
        const common = { disabled, onClick: perform(id), "data-color": color };
        const Icon = settingsIcon(icon);
        return Icon ? (
          <IconButton key={id} icon={Icon} label={label} {...common} />
        ) : (
          <Button key={id} variant="quiet" {...common}>
            {label}
          </Button>
        );
      })}
      {entries.length > 0 && (
        <Menu entries={entries} align="end">
          <IconButton icon={EllipsisVertical} label="More actions" />
        </Menu>
      )}
    </>
  );
}
