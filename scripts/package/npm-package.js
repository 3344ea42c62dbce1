// npm's `prepare` step: makes all that `npm pack`, or an install from git, puts in the package.
// npm takes that step on linking an installed package too, which is built and has no `scripts`.
import { existsSync } from "node:fs";
import { join } from "node:path";

import { buildCheckout, installPackages, ROOT } from "../setup/checkout.js";
import { restoreDependencies, undoLinkToClone } from "./git-install.js";

const globalFolder = undoLinkToClone();
if (!existsSync(join(ROOT, "node_modules", "typescript"))) installPackages();
await buildCheckout();

const { writeDeclarations } = await import("./declarations.js");
const { writeNotices } = await import("./notices.js");
writeDeclarations();
writeNotices();
if (globalFolder) restoreDependencies(globalFolder);
