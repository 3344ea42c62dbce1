import { join } from "node:path";

import { expect } from "./helpers/app";
import { inBothPlaces, test } from "./helpers/probe";
import { COUNTING, writeMcap } from "./helpers/recordings";

const options = (...values) => values.map((value) => ({ label: `Option ${value}`, value }));

const FIELDS = {
  string: { input: "string", value: "a", help: "Some help" },
  lines: { input: "multiline-string" },
  number: { input: "number", value: 1, step: 0.5, max: 10 },
  boolean: { input: "boolean", value: false },
  select: { input: "select", value: 1, options: options(1, 2) },
  several: { input: "select", value: ["x"], options: options("x", "y") },
  toggle: { input: "toggle", value: "on", options: ["on", "off"] },
  autocomplete: { input: "autocomplete", items: ["apple", "pear"] },
  messagepath: { input: "messagepath", validTypes: ["string"] },
  rgb: { input: "rgb", value: "#112233" },
  rgba: { input: "rgba", value: "#11223380" },
  gradient: { input: "gradient", value: ["#000000ff", "#ffffff80"] },
  vec2: { input: "vec2", value: [1, 2], labels: ["W", "H"] },
  vec3: { input: "vec3", value: [1, 2, 3] },
  locked: { input: "string", value: "fixed", readonly: true, warning: "Cannot be changed" },
  off: { input: "number", disabled: true, error: "Out of order" },
  future: { input: "hologram" },
};

const TREE = {
  enableFilter: true,
  nodes: {
    layers: {
      label: "Layers",
      order: 2,
      error: "A layer is missing",
      enableVisibilityFilter: true,
      childrenReorderable: true,
      actions: [
        { type: "action", id: "add", label: "Add layer", icon: "Add", display: "inline" },
        { type: "action", id: "reset", label: "Reset layers" },
      ],
      children: {
        grid: { label: "Grid", visible: true, renamable: true },
        map: {
          label: "Map",
          visible: false,
          defaultExpansionState: "collapsed",
          children: {
            tiles: { label: "Tiles", fields: { zoom: { label: "Zoom", input: "number" } } },
          },
        },
      },
    },
    inputs: {
      label: "Inputs",
      order: 1,
      fields: Object.fromEntries(
        Object.entries(FIELDS).map(([label, field]) => [label, { ...field, label }]),
      ),
    },
  },
};

inBothPlaces(() => {
  test("the settings editor shows every input and sends every action", async ({
    start,
    folder,
  }) => {
    const { app, probe, tile } = await start({
      open: await writeMcap(join(folder, "count.mcap"), COUNTING),
    });
    const show = (tree) =>
      probe.run(
        (it, tree) =>
          it.context.updatePanelSettingsEditor({
            ...tree,
            actionHandler: (action) => (it.action = action),
          }),
        tree,
      );
    const sent = (action, payload) => probe.poll((it) => it.action).toEqual({ action, payload });
    await show(TREE);
    await tile.getByLabel("Settings").click();
    const editor = await app.sidebar("Panel settings");
    const field = (label) => editor.getByLabel(label, { exact: true });
    const option = (name) => app.page.getByRole("option", { name, exact: true });

    for (const [key, value, act] of [
      ["string", "b", () => field("string").fill("b")],
      ["lines", "1\n2", () => field("lines").fill("1\n2")],
      ["number", 1.5, () => field("number").press("ArrowUp")],
      ["number", 10, () => field("number").fill("99")],
      ["number", undefined, () => field("number").fill("")],
      ["boolean", true, () => field("boolean").click()],
      ["select", 2, () => field("select").selectOption("Option 2")],
      ["several", ["x", "y"], () => field("Option y").click()],
      ["toggle", "off", () => editor.getByRole("button", { name: "off", exact: true }).click()],
      [
        "autocomplete",
        "pear",
        () =>
          field("autocomplete")
            .fill("pe")
            .then(() => option("pear").click()),
      ],
      [
        "messagepath",
        "/slow.label",
        () =>
          field("messagepath")
            .click()
            .then(() => app.page.getByRole("listbox").getByRole("option").click()),
      ],
      ["rgb", "#ff0000", () => field("rgb").fill("red")],
      ["rgb", undefined, () => field("Clear rgb").click()],
      ["rgba", "#00ff0080", () => field("Pick rgba").fill("#00ff00")],
      ["gradient", ["#000000ff", "#0000ff80"], () => field("gradient end").fill("#0000ff")],
      ["vec2", [1, 5], () => field("vec2 H").fill("5")],
      ["vec3", [1, 2, -4], () => field("vec3 Z").fill("-4")],
    ]) {
      await act();
      await sent("update", { path: ["inputs", key], input: FIELDS[key].input, value });
    }
    await expect(field("locked")).not.toBeEditable();
    await expect(field("off")).toBeDisabled();
    await expect(editor).toContainText(
      /Inputs.*Cannot be changed.*Out of order.*Layers.*A layer is missing/s,
    );
    await expect(editor).not.toContainText("future");

    const layers = editor.getByRole("group", { name: "Layers" });
    const grid = editor.getByRole("group", { name: "Grid" });
    await field("Add layer").click();
    await sent("perform-node-action", { id: "add", path: ["layers"] });
    await app.menu(layers.getByLabel("More actions").first(), "Reset layers");
    await sent("perform-node-action", { id: "reset", path: ["layers"] });
    await field("Hide Grid").click();
    await sent("update", { path: ["layers", "grid", "visible"], input: "boolean", value: false });
    await grid.getByLabel("Rename").click();
    await app.page.keyboard.type("Floor\n");
    await sent("update", { path: ["layers", "grid", "label"], input: "string", value: "Floor" });
    await app.menu(grid.getByLabel("More actions"), "Move down");
    await sent("reorder-children", {
      path: ["layers"],
      fromKey: "grid",
      toKey: "map",
      position: "after",
    });
    await editor
      .getByText("Map", { exact: true })
      .dragTo(grid, { targetPosition: { x: 60, y: 3 } });
    await sent("reorder-children", {
      path: ["layers"],
      fromKey: "map",
      toKey: "grid",
      position: "before",
    });

    await layers.getByRole("button", { name: "Hidden" }).click();
    await expect(grid).toHaveCount(0);
    await expect(field("Zoom")).toHaveCount(0);
    await field("Filter settings").fill("zoom");
    await expect(field("Zoom")).toBeVisible();
    await expect(field("string")).toHaveCount(0);
    await field("Filter settings").fill("");
    await expect(field("Zoom")).toHaveCount(0);

    await show({ ...TREE, focusedPath: ["layers", "map", "tiles"] });
    await expect(field("Zoom")).toBeInViewport();
  });
});
