import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

import * as z from "zod";

import { messageOf } from "../engine/problem";
import { SavedFile } from "../local/saved-file";
import type { DocumentName, MainApi, SavedDocument } from "../preload/bridge";

const anyObject = z.record(z.string(), z.unknown());

/** The window's saved state, one JSON file a document. Only the window knows what is in them. */
export function documentApi(home: string, report: (message: string) => void) {
  const file = (name: DocumentName) => new SavedFile(join(home, `${name}.json`), anyObject);

  function readDocument(name: DocumentName): SavedDocument | undefined {
    try {
      return file(name).read();
    } catch (error) {
      report(messageOf(error));
      return undefined;
    }
  }

  return {
    readDocument,
    readDocuments(folder) {
      const names = existsSync(join(home, folder)) ? readdirSync(join(home, folder)) : [];
      const ids = names.flatMap((name) => /^([\w-]+)\.json$/.exec(name)?.[1] ?? []);
      return Object.fromEntries(
        ids.flatMap((id) => {
          const content = readDocument(`${folder}/${id}`);
          return content ? [[id, content]] : [];
        }),
      );
    },
    writeDocument: (name, content) => file(name).write(content),
    removeDocument: (name) => file(name).remove(),
  } satisfies Partial<MainApi>;
}
