import * as z from "zod";

import type { ArgumentSchemas } from "../engine/rpc/guard";
import { decisionSchema } from "../local/permissions";
import type { MainApi } from "../preload/bridge";

const text = z.string();
const none = z.tuple([]);
const id = z.tuple([text]);
const folder = z.enum(["layouts", "bookmarks", "drafts"]);
const documentName = z.union([
  z.literal("settings"),
  z.templateLiteral([folder, "/", text.regex(/^[\w-]+$/)]),
]);

export const MAIN_API_SCHEMAS: ArgumentSchemas<MainApi> = {
  ready: none,
  choose: z.tuple([
    z.enum(["recording", "folder", "comparison", "comparison folder", "extension", "layout"]),
  ]),
  open: z.tuple([z.array(text)]),
  openRecording: z.tuple([
    z.array(text),
    z.object({ comparisonOffset: z.bigint().optional(), text: z.looseObject({}).optional() }),
  ]),
  listRecent: none,
  clearRecent: none,
  setTheme: z.tuple([z.enum(["system", "dark", "light"])]),
  openLink: z.tuple([z.url({ protocol: /^https?$/ })]),
  openDevTools: none,

  readDocument: z.tuple([documentName]),
  readDocuments: z.tuple([folder]),
  writeDocument: z.tuple([documentName, z.record(text, z.unknown())]),
  removeDocument: z.tuple([documentName]),

  createOutput: z.tuple([text, z.boolean()]),
  writeOutput: z.tuple([text, z.instanceof(Uint8Array)]),
  closeOutput: z.tuple([text, z.boolean()]),

  listExtensions: none,
  readExtensionText: z.tuple([text, z.enum(["README.md", "CHANGELOG.md"])]),
  setExtensionEnabled: z.tuple([text, z.boolean()]),
  removeExtension: id,
  stopExtension: id,
  listImportableExtensions: none,
  importExtension: id,

  readAsset: id,
  chooseAsset: z.tuple([z.enum(["file", "folder"])]),
  forgetAssets: none,

  listPermissions: none,
  requestPermission: z.tuple([text, text]),
  decidePermission: z.tuple([decisionSchema]),
  forgetPermission: z.tuple([text, text]),
};
