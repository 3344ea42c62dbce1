import { join } from "node:path";

/** The checkout or the installed package. This code runs from `dist/cli`. */
export const PACKAGE_ROOT = join(__dirname, "..", "..");
