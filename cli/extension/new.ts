import { cp, mkdir, readFile, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";

import { describeFileError, errorCode } from "../../local/file-errors";
import { PACKAGE_ROOT } from "../package-root";

const TEMPLATE = join(PACKAGE_ROOT, "extensions-sdk", "template");

/** Makes a project in a new folder, named after that folder. */
export async function createExtension(folder: string): Promise<void> {
  const name = basename(resolve(folder));
  if (!/^[a-z][\w-]*$/i.test(name)) {
    throw new Error(
      `"${name}" cannot name an extension: use a letter, then letters, digits, - and _`,
    );
  }
  await mkdir(folder).catch((error: unknown) => {
    const cause = errorCode(error) === "EEXIST" ? "it exists already" : describeFileError(error);
    throw new Error(`Cannot make ${folder}: ${cause}`);
  });
  await cp(TEMPLATE, folder, { recursive: true });
  for (const file of ["package.json", "README.md"].map((each) => join(folder, each))) {
    await writeFile(file, (await readFile(file, "utf8")).replaceAll("template", name));
  }
  // npm leaves files of this name out of a package, so the template cannot hold it.
  await writeFile(join(folder, ".gitignore"), "node_modules\n*.foxe\n");
}
