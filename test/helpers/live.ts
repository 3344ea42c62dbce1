import { startRobot } from "../../engine/live/testing/robot";

/** Call at the top of a spec. Gives `startRobot`, whose robots are stopped after each test. */
export function useRobots(test) {
  const robots = [];
  test.afterEach(() => Promise.all(robots.splice(0).map((robot) => robot.stop())));
  return async (options) => {
    robots.push(await startRobot(options));
    return robots.at(-1);
  };
}

/** Opens an address as the command line and the recent list do. */
export async function connect(app, address) {
  await app.answerOpenDialog(address);
  await app.page.getByRole("banner").click({ position: { x: 20, y: 20 } });
  await app.page.keyboard.press("Control+o");
}
