import type { Command } from "commander";

import { ExtensionStore } from "../../local/extensions/store";
import { homeFolder } from "../../local/home";
import { developExtension } from "./dev";
import { createExtension } from "./new";
import { packExtension } from "./pack";

export function addExtension(program: Command): void {
  const extension = program.command("extension").description("Manage and make extensions");
  const store = new ExtensionStore(homeFolder());

  extension
    .command("install")
    .description("Install or upgrade an extension")
    .argument("<file.foxe|folder>")
    .action(async (path: string) => {
      const { id, version } = await store.install(path);
      console.log(`Installed ${id} ${version}`);
    });

  extension
    .command("list")
    .description("List the installed extensions")
    .option("--json", "print a JSON array")
    .action(({ json }: { json?: boolean }) => {
      const installed = store.list(console.error).map((each) => {
        const { id, name, publisher, displayName, version, description, enabled } = each;
        return { id, name, publisher, displayName, version, description, enabled };
      });
      if (json) {
        console.log(JSON.stringify(installed));
        return;
      }
      if (installed.length === 0) console.error("No extensions are installed.");
      for (const { id, version, displayName, enabled } of installed) {
        console.log(`${id}  ${version}  ${displayName}${enabled ? "" : "  (disabled)"}`);
      }
    });

  extension
    .command("remove")
    .description("Remove an extension, and the permissions it was given")
    .argument("<id>")
    .action(async (id: string) => {
      await store.remove(id);
      console.log(`Removed ${id}`);
    });

  extension
    .command("new")
    .description("Make a project with a React panel")
    .argument("<name>")
    .action(async (name: string) => {
      await createExtension(name);
      console.log(`Made ${name}. Try it with: sightline extension dev ${name}`);
    });

  extension
    .command("pack")
    .description("Build a project into a .foxe")
    .argument("[folder]", undefined, ".")
    .option("--force", "replace the .foxe of this version", false)
    .action(async (folder: string, { force }: { force: boolean }) =>
      console.log(await packExtension(folder, force)),
    );

  extension
    .command("dev")
    .description("Build and install a project on every save; a running app reloads it")
    .argument("[folder]", undefined, ".")
    .action((folder: string) => developExtension(folder, store));
}
