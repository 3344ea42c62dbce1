import { useColorScheme } from "../state/settings";

export type Monaco = typeof import("monaco-editor");

const BUNDLE = "/monaco/editor.js";
let loading: Promise<Monaco> | undefined;

export function loadMonaco(): Promise<Monaco> {
  return (loading ??= load());
}

async function load(): Promise<Monaco> {
  self.MonacoEnvironment = {
    getWorker: (_id, label) =>
      new Worker(`/monaco/${label === "typescript" ? "typescript" : "editor"}-worker.js`),
  };
  const link = Object.assign(document.createElement("link"), {
    rel: "stylesheet",
    href: "/monaco/editor.css",
  });
  const styled = new Promise((resolve) => link.addEventListener("load", resolve));
  document.head.append(link);
  // Monaco measures its font once.
  const [monaco] = await Promise.all([
    import(BUNDLE) as Promise<Monaco>,
    styled,
    document.fonts.load('12px "JetBrains Mono"'),
  ]);

  function applyTheme(): void {
    const color = (name: string) =>
      getComputedStyle(document.documentElement).getPropertyValue(name);
    // Minified CSS has colours of three digits, which Monaco does not take everywhere.
    const long = (hex: string) => (hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex);
    const isDark = useColorScheme.getState().colorScheme === "dark";
    monaco.editor.defineTheme("sightline", {
      base: isDark ? "vs-dark" : "vs",
      inherit: true,
      rules: [],
      colors: {
        "editor.background": long(color("--surface")),
        "editorLineNumber.foreground": long(color("--text-muted")),
      },
    });
    monaco.editor.setTheme("sightline");
  }
  useColorScheme.subscribe(applyTheme);
  applyTheme();
  return monaco;
}
