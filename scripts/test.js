import { prepareCheckout, ROOT } from "./setup/checkout.js";
import { run } from "./setup/run.js";

try {
  await prepareCheckout();
  for (const script of ["lint", "typecheck", "test:unit", "test:e2e"]) {
    run("npm", ["run", script], { cwd: ROOT, stdio: "inherit" });
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
