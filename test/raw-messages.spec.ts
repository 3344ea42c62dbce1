import { join } from "node:path";

import { parse } from "@foxglove/rosmsg";
import { MessageWriter } from "@foxglove/rosmsg2-serialization";

import { expect, layoutOf, test } from "./helpers/app";
import { atRate, writeMcap } from "./helpers/recordings";

const DEFINITION = `
uint8 IDLE=0
uint8 DRIVING=1
uint8 mode
uint64 serial
float32 ratio
string note
uint8[] blob`;

test("Raw Messages shows, compares, copies and plots values", async ({ launch, folder }) => {
  const writer = new MessageWriter(parse(DEFINITION, { ros2: true }));
  const state = {
    schemaName: "test/msg/State",
    encoding: "cdr",
    schema: { encoding: "ros2msg", data: DEFINITION },
    encode: (message) => writer.writeMessage(message),
    messages: atRate(10, 3, (n) => ({
      mode: Math.min(n, 1),
      serial: 2343141149457253134n + BigInt(n),
      ratio: 0.1,
      note: "<b>bold</b>",
      blob: new Uint8Array(1_000_000).map((_, index) => index % 251),
    })),
  };
  const app = await launch({
    open: await writeMcap(join(folder, "state.mcap"), { "/state": state }),
    layout: layoutOf({ "RawMessages!1": {} }),
  });
  const panel = app.panel("Raw Messages");
  const rows = panel.getByRole("listitem");

  await test.step("a topic is picked from the suggestions", async () => {
    await expect(panel).toContainText("No topic is chosen");
    await panel.getByLabel("Message path").fill("sta");
    await app.page.getByRole("option", { name: "/state", exact: true }).click();
    await expect(rows).toHaveText([
      "mode0 IDLE",
      "serial2343141149457253134",
      "ratio0.1",
      'note"<b>bold</b>"',
      /1,000,000 items/,
    ]);
  });

  await test.step("a huge array opens in stretches, and only the rows in view exist", async () => {
    await panel.getByRole("button", { name: "blob", exact: true }).click();
    await panel.getByRole("button", { name: "10000 … 19999" }).click();
    await panel.getByRole("button", { name: "10000 … 10099" }).click();
    await expect(rows.filter({ hasText: /^10003/ })).toHaveText(`10003${10003 % 251}`);
    expect(await rows.count()).toBeLessThan(60);
    await panel.getByRole("button", { name: "blob", exact: true }).click();
  });

  await test.step("values and messages are copied exactly", async () => {
    await panel.getByLabel("Copy serial").click();
    await expect.poll(() => app.clipboard()).toBe("2343141149457253134");
    await panel.getByLabel("Copy message").click();
    await expect
      .poll(async () => (await app.clipboard()).slice(0, 60))
      .toMatch(/"mode": 0,\s+"serial": "2343141149457253134"/);
  });

  await test.step("the diff shows only what changed since the previous message", async () => {
    await panel.getByLabel("Compare messages").click();
    await app.page.keyboard.press("ArrowRight");
    await expect(rows).toHaveText([
      "mode1 DRIVING0+1",
      "serial23431411494572531352343141149457253134+1",
    ]);
    await panel.getByLabel("Compare messages").click();
  });

  await test.step("clicked numbers go to one plot", async () => {
    await panel.getByTitle("Plot /state.ratio").click();
    await panel.getByTitle("Plot /state.mode").click();
    await expect(app.panel("Plot").getByRole("listitem")).toHaveText([
      /^\/state\.ratio0\.1/,
      /^\/state\.mode1/,
    ]);
  });
});
