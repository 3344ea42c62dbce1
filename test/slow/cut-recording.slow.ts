import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

import { sightline } from "../../cli/testing/run";
import { expect, layoutOf, test } from "../helpers/app";
import { killEngine, killWindow, windowText } from "../helpers/crashes";
import { connect, useRobots } from "../helpers/live";
import { COUNTING, writeMcap } from "../helpers/recordings";

const startRobot = useRobots(test);

for (const [part, kill] of Object.entries({ engine: killEngine, window: killWindow })) {
  test(`a live recording outlasts a crash of the ${part}`, async ({ launch, folder }) => {
    const robot = await startRobot();
    const topic = robot.topic("/a");
    // Playwright can miss the first engine, which starts with the page, so a file takes that one.
    const open = await writeMcap(join(folder, "first.mcap"), COUNTING);
    const app = await launch({ open, layout: layoutOf({ "RawMessages!1": {} }) });
    await connect(app, robot.url);
    const path = join(folder, "robot.mcap");
    await app.answerSaveDialog(path);
    await app.page.getByRole("button", { name: "Record", exact: true }).click();
    await expect.poll(topic.isSubscribed).toBe(true);

    let sent = 0;
    const written = () =>
      statSync(
        join(
          folder,
          readdirSync(folder).find((name) => name.endsWith(".part")),
        ),
      ).size;
    while (written() < 1e6) {
      topic.send(100 + sent++, Array.from({ length: 20_000 }, Math.random));
      await app.page.waitForTimeout(300);
    }
    await app.page.waitForTimeout(1500);
    await kill(app);

    await expect.poll(() => windowText(app)).toContain(`${path} was cut short`);
    await expect.poll(() => windowText(app)).toContain("Connected");
    const { messages } = JSON.parse((await sightline(["info", path, "--json"])).stdout);
    expect(messages).toBeGreaterThan(0);
    console.log(`${messages} of ${sent} messages were kept`);
  });
}
