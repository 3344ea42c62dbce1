import { join, parse, resolve } from "node:path";

import { decodeBytes } from "../../engine/codecs/codec";
import { createCodec } from "../../engine/codecs/registry";
import { parseLiveAddress } from "../../engine/live/address";
import { messageOf, type ReportProblem } from "../../engine/problem";
import { getField } from "../../engine/util/values";
import { Subscriber, type Select } from "../subscriber";
import { warn } from "../warn";
import { isWithin, ROTATE_TOPIC, type Rotatable } from "./coordinator";

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;

export interface FollowOptions {
  /**
   * A folder outside this one is made beneath it instead. For a coordinator on another machine, it
   * is the current folder by default.
   */
  readonly root?: string;
  readonly onProblem?: ReportProblem;
}

export const isOnThisMachine = (address: string) =>
  LOOPBACK.test(new URL(parseLiveAddress(address).url).hostname);

/** Follows a coordinator in another process, across lost connections. Gives what ends this. */
export function followCoordinator(
  address: string,
  follower: Rotatable,
  options: FollowOptions = {},
): () => void {
  const { root = isOnThisMachine(address) ? undefined : ".", onProblem: report = warn } = options;
  const subscriber = new Subscriber(address, { select: rotations(follower, root, report), report });
  return () => subscriber.close();
}

/** Takes a coordinator's topic, and rotates the follower at each new message on it. */
export function rotations(
  follower: Rotatable,
  root: string | undefined,
  report: ReportProblem,
): Select {
  let last: string | undefined;
  return ({ topic, encoding, schema }) => {
    if (topic !== ROTATE_TOPIC) return undefined;
    const codec = createCodec(encoding, schema);
    return (time, data) => {
      const directory = getField(decodeBytes(codec, data), "directory");
      if (typeof directory !== "string" || directory === "")
        throw new Error("it names no directory");
      // Each new connection brings the latched message again.
      if (last === `${time} ${directory}`) return;
      last = `${time} ${directory}`;
      follower
        .rotate(root === undefined ? directory : beneath(resolve(root), directory))
        .catch((error: unknown) =>
          report({
            severity: "warning",
            message: `${messageOf(error)}. Recording goes on where it was`,
          }),
        );
    };
  };
}

function beneath(root: string, directory: string): string {
  const path = resolve(root, directory);
  const moved = isWithin(root, path) ? path : join(root, path.slice(parse(path).root.length));
  if (!isWithin(root, moved)) throw new Error(`${directory} leads out of the log root, ${root}`);
  return moved;
}
