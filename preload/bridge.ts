// The contract between the main process and the window.

export const APP_SCHEME = "sightline";
export const APP_ORIGIN = `${APP_SCHEME}://app`;
export const EXTENSION_SCHEME = "x-foxglove-extension-rsrc";
export const IPC_CHANNEL = "sightline";
/** Carries a `MessagePort`, which the bridge itself cannot. */
export const PORT_CHANNEL = "sightline-port";
/** The hidden input through which main hands the window `File`s. */
export const FILE_INPUT_ID = "opened-files";

/** The subject of permissions for addresses found in recordings and layouts. */
export const APP_SUBJECT = "app";
/** To read models and textures from package folders, chosen files and a connected robot. */
export const FILES_PERMISSION = "files";
/** Any other permission is a network origin. */
export const ROBOT_PERMISSION = "robot";

/** Scripts run on the extensions' scheme too. Every extension's id has a dot, so none is this. */
export const SCRIPTS_HOST = "scripts";

export const extensionOrigin = (id: string) => `${EXTENSION_SCHEME}://${id}`;

/** All that the preload script exposes. `MainApi` and `WindowApi` travel over it. */
export interface Bridge {
  send(packet: unknown): void;
  listen(receive: (packet: unknown) => void): void;
  pathOf(file: File): string;
}

export interface ExtensionInfo {
  readonly id: string;
  readonly name: string;
  readonly publisher: string;
  readonly version: string;
  readonly displayName: string;
  readonly description: string;
  readonly main: string;
  readonly revision: number;
  readonly enabled: boolean;
}

export interface ImportableExtension {
  readonly id: string;
  readonly displayName: string;
  readonly version: string;
  readonly viewer: string;
}

export interface PermissionDecision {
  readonly subject: string;
  readonly permission: string;
  readonly granted: boolean;
}

/** The paths or addresses that were opened together. */
export type Inputs = readonly string[];

export interface OpenManner {
  /** Shows it beside what is open, starting this many nanoseconds later, rather than in its place. */
  readonly comparisonOffset?: bigint;
  /** How a CSV file or a text log is meant. Only the window knows the options. */
  readonly text?: object;
}

export interface OpenRequest extends OpenManner {
  readonly inputs: Inputs;
  /** One for each `File` in the hidden input. */
  readonly paths: readonly string[];
  /** How many of those, at the end, are there only for their latched messages. */
  readonly latchedCount: number;
  readonly urls: readonly string[];
}

export type Theme = "system" | "dark" | "light";
export type DocumentFolder = "layouts" | "bookmarks" | "drafts";
/** `settings`, or `<folder>/<id>`. */
export type DocumentName = "settings" | `${DocumentFolder}/${string}`;
export type SavedDocument = Record<string, unknown>;
export type Choice =
  "recording" | "folder" | "comparison" | "comparison folder" | "extension" | "layout";

export interface MainApi {
  /** The window has loaded its saved state, and can take files. Resolves once it may start. */
  ready(): Promise<void>;
  /** Asks the user for files, and opens them. */
  choose(what: Choice): Promise<void>;
  /** Opens recordings, installs extensions and imports layouts, as each input calls for. */
  open(inputs: Inputs): Promise<void>;
  openRecording(inputs: Inputs, manner: OpenManner): Promise<void>;
  listRecent(): Inputs[];
  clearRecent(): void;
  setTheme(theme: Theme): void;
  openLink(url: string): void;
  openDevTools(): void;

  /** A document that cannot be read is reported as a problem, and left out. */
  readDocument(name: DocumentName): SavedDocument | undefined;
  readDocuments(folder: DocumentFolder): Record<string, SavedDocument>;
  writeDocument(name: DocumentName, content: SavedDocument): void;
  removeDocument(name: DocumentName): void;

  /**
   * Asks the user where to save. Gives the path, by which the other two know the file. If the page
   * crashes, an irreplaceable file is kept as far as it got.
   */
  createOutput(suggestedName: string, isIrreplaceable: boolean): Promise<string | undefined>;
  writeOutput(path: string, bytes: Uint8Array): Promise<void>;
  closeOutput(path: string, keep: boolean): Promise<void>;

  listExtensions(): ExtensionInfo[];
  readExtensionText(id: string, file: "README.md" | "CHANGELOG.md"): string | undefined;
  setExtensionEnabled(id: string, enabled: boolean): void;
  removeExtension(id: string): Promise<void>;
  /** Ends an extension's frames and their process, however busy it is. */
  stopExtension(id: string): Promise<void>;
  listImportableExtensions(): ImportableExtension[];
  importExtension(id: string): Promise<void>;

  /** A `package://` or `file://` address within the places that the user has named. */
  readAsset(uri: string): Promise<Uint8Array>;
  chooseAsset(kind: "file" | "folder"): Promise<string | undefined>;
  forgetAssets(): void;

  listPermissions(): readonly PermissionDecision[];
  /** Asks the user where nothing has been decided yet. */
  requestPermission(subject: string, permission: string): Promise<boolean>;
  decidePermission(decision: PermissionDecision): Promise<void>;
  forgetPermission(subject: string, permission: string): Promise<void>;
}

export interface WindowApi {
  /** Keeps frames from loading while files are handed over. */
  holdFrames(): Promise<void>;
  releaseFrames(): void;
  /** Whether it opened. */
  openRecording(request: OpenRequest): Promise<boolean>;
  /** What the user wants of the parts of a split bag that come before the one just opened. */
  offerEarlierParts(): Promise<"latched" | "all" | undefined>;
  /** Whether it opened. The robot need not have answered yet. */
  connectTo(address: string): Promise<boolean>;
  importLayout(fileName: string, text: string): void;
  runCommand(id: string): void;
  /** The page before this one crashed. */
  recoverPage(): void;
  notify(severity: "info" | "error", message: string): void;
  reportProblem(message: string): void;
  recentChanged(recent: Inputs[]): void;
  extensionsChanged(extensions: ExtensionInfo[]): void;
  removeFrames(extensionId: string): void;
  permissionsChanged(decisions: readonly PermissionDecision[]): void;
  /** `undefined` where the user puts off the decision. */
  askPermission(subject: string, permission: string): Promise<boolean | undefined>;
  /** An extension wants to open a page in the system's browser. */
  offerLink(url: string): void;
}
