import { lazy, Suspense, useEffect, useState } from "react";

import { main } from "../../main-process";
import {
  removeExtension,
  restartExtension,
  useExtensions,
  type Extension,
} from "../../state/extensions";
import { notifyError } from "../../state/notices";
import { closeDialog } from "../../state/shell";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Segmented } from "../../ui/inputs";
import styles from "./ExtensionDialog.module.css";
import { Permissions } from "./Permissions";
import { useExtensionProblems } from "./use-extension-problems";

const Markdown = lazy(() => import("./Markdown"));

const PAGES = [
  { label: "Overview", value: undefined },
  { label: "Readme", value: "README.md" },
  { label: "Changelog", value: "CHANGELOG.md" },
] as const;

export function ExtensionDialog({ id }: { readonly id: string }) {
  const extension = useExtensions(({ extensions }) => extensions.find((each) => each.id === id));
  const [page, setPage] = useState<(typeof PAGES)[number]["value"]>();
  useEffect(() => {
    if (!extension) closeDialog();
  }, [extension]);
  if (!extension) return undefined;

  const actions = (
    <>
      <Button
        disabled={!extension.enabled}
        onClick={() => void restartExtension(id).catch(notifyError)}
      >
        Restart
      </Button>
      <Button onClick={() => void removeExtension(id).catch(notifyError)}>Remove</Button>
    </>
  );
  return (
    <Dialog
      title={`${extension.displayName} ${extension.version}`}
      onClose={closeDialog}
      actions={actions}
      width={620}
    >
      <Segmented aria-label="Page" options={PAGES} value={page} onChange={setPage} />
      {page ? <Document key={page} id={id} file={page} /> : <Overview extension={extension} />}
    </Dialog>
  );
}

function describeRegistrations({ registrations, enabled }: Extension): string[] {
  if (!registrations) return [enabled ? "Nothing" : "Known once it is enabled"];
  return [
    ...registrations.panels.map((name) => `Panel: ${name}`),
    ...registrations.converters.map((each) =>
      each.kind === "schema"
        ? `Schema converter: ${each.from} to ${each.to}`
        : `Topic converter: ${each.inputs.join(", ")} to ${each.topic}`,
    ),
    ...(registrations.hasAliases ? ["Topic aliases"] : []),
  ];
}

function Overview({ extension }: { readonly extension: Extension }) {
  const problems = useExtensionProblems(extension);
  const list = (lines: string[]) => lines.map((line, index) => <li key={index}>{line}</li>);
  return (
    <div className={styles.overview}>
      <p>{extension.description}</p>
      <p className={styles.muted}>{`${extension.id}, published by ${extension.publisher}`}</p>
      <h3>Registers</h3>
      <ul>{list(describeRegistrations(extension))}</ul>
      <h3>Permissions</h3>
      <Permissions subject={extension.id} />
      {problems.length > 0 && (
        <>
          <h3>Errors</h3>
          <ul className={styles.fault}>{list(problems)}</ul>
        </>
      )}
    </div>
  );
}

function Document({
  id,
  file,
}: {
  readonly id: string;
  readonly file: "README.md" | "CHANGELOG.md";
}) {
  const [text, setText] = useState("");
  useEffect(() => {
    main
      .readExtensionText(id, file)
      .then((found) => setText(found ?? `It has no ${file}.`), notifyError);
  }, [id, file]);
  return (
    <div className={styles.document}>
      <Suspense>
        <Markdown text={text} />
      </Suspense>
    </div>
  );
}
