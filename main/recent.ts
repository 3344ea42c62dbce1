import { join } from "node:path";

import * as z from "zod";

import { SavedFile } from "../local/saved-file";
import type { Inputs } from "../preload/bridge";

const MOST_RECENT = 12;

/** What the user has opened, newest first. */
export class Recent {
  readonly #file: SavedFile<{ recent: Inputs[] }>;
  readonly #onChange: (recent: Inputs[]) => void;

  constructor(home: string, onChange: (recent: Inputs[]) => void) {
    const schema = z.object({ recent: z.array(z.array(z.string())) });
    this.#file = new SavedFile<{ recent: Inputs[] }>(join(home, "recent.json"), schema);
    this.#onChange = onChange;
  }

  list(): Inputs[] {
    return this.#file.readOr({ recent: [] }).recent;
  }

  add(inputs: Inputs): void {
    const others = this.list().filter((each) => each.join("\0") !== inputs.join("\0"));
    this.#set([inputs, ...others].slice(0, MOST_RECENT));
  }

  clear(): void {
    this.#set([]);
  }

  #set(recent: Inputs[]): void {
    this.#file.write({ recent });
    this.#onChange(recent);
  }
}
