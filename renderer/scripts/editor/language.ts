import type { Monaco } from "../../editor/load-monaco";
import { useSource } from "../../state/source";
import { allCommonTypes } from "../common-types";
import { declarationFiles } from "../declarations";

/** Monaco's own typings stop at older values than its compiler takes. */
const ES2022_WITH_BUNDLER_RESOLUTION: Record<string, number> = { target: 9, moduleResolution: 100 };

let setUp: Promise<void> | undefined;
let files: Record<string, string> = {};

/** The text of a file that scripts can import, as the editor knows it now. */
export const declarationText = (path: string) => files[path] ?? "";

/** Gives the editor the compiler's view of things, and keeps that in step with the source. */
export function setUpLanguage(monaco: Monaco): Promise<void> {
  return (setUp ??= (async () => {
    const { typescriptDefaults: defaults, ModuleKind } = monaco.languages.typescript;
    defaults.setCompilerOptions({
      ...ES2022_WITH_BUNDLER_RESOLUTION,
      module: ModuleKind.ESNext,
      lib: ["lib.es2022.d.ts"],
      allowImportingTsExtensions: true,
      allowNonTsExtensions: true,
      noEmit: true,
      strict: true,
    });
    const common = await allCommonTypes();
    function update(): void {
      const next = declarationFiles(useSource.getState().summary?.topics ?? [], common);
      if (next["/types.ts"] === files["/types.ts"]) return;
      files = next;
      defaults.setExtraLibs(
        Object.entries(files).map(([path, content]) => ({ filePath: `file://${path}`, content })),
      );
    }
    useSource.subscribe(({ summary }, before) => {
      if (summary?.topics !== before.summary?.topics) update();
    });
    update();
  })());
}
