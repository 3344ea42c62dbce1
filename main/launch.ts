import { resolve } from "node:path";

import { isLiveAddress } from "../engine/live/address";
import { isUrl } from "../engine/source/http-source";

/** What a command line asks for. Paths are absolute, so that another process can take it over. */
export interface Launch {
  readonly inputs: readonly string[];
  readonly layout?: string;
}

const LAYOUT_FLAG = "--layout=";

/** An unpackaged Electron has the app's folder as its first plain argument. */
export function parseLaunch(argv: readonly string[], isUnpackaged: boolean): Launch {
  const plain = argv.slice(1).filter((argument) => !argument.startsWith("-"));
  const layout = argv.find((argument) => argument.startsWith(LAYOUT_FLAG));
  return {
    inputs: plain
      .slice(isUnpackaged ? 1 : 0)
      .map((each) => (isUrl(each) || isLiveAddress(each) ? each : resolve(each))),
    layout: layout && resolve(layout.slice(LAYOUT_FLAG.length)),
  };
}
