import { currentLayout, useLayouts } from "../state/layouts";
import { useProblems } from "../state/problems";
import { useSource } from "../state/source";
import { warmCompiler } from "./compiler/client";
import { ScriptHost } from "./script-host";
import { scriptsOf } from "./store";

/** Keeps the layout's scripts running, with or without an editor. An edit or a new source starts one afresh. */
export function runScripts(): void {
  const hosts = new Map<string, ScriptHost>();
  let engine = useSource.getState().engine;
  let isDue = false;

  function follow(): void {
    isDue = false;
    const source = useSource.getState();
    const scripts = scriptsOf(currentLayout().userNodes);
    // What is being opened would only start them again.
    const wanted = new Map(
      (source.opening && !source.engine ? [] : scripts).map((script) => [
        JSON.stringify(script),
        script,
      ]),
    );
    for (const [key, host] of hosts) {
      if (wanted.has(key) && source.engine === engine) continue;
      hosts.delete(key);
      host.close();
    }
    engine = source.engine;
    for (const [key, script] of wanted) {
      if (hosts.has(key)) hosts.get(key)!.refresh();
      else hosts.set(key, new ScriptHost(script));
    }
  }

  /** The hosts change the very stores that are watched here, so they are not called from inside one. */
  function followSoon(): void {
    if (!isDue) queueMicrotask(follow);
    isDue = true;
  }
  for (const store of [useLayouts, useSource, useProblems]) store.subscribe(followSoon);
  if (scriptsOf(currentLayout().userNodes).length > 0) warmCompiler();
  followSoon();
}
