import { MCAP_MAGIC } from "@mcap/core";

import { messageOf } from "../../problem";
import { startsWith } from "../../util/bytes";
import type { Format } from "../format";
import { indexRebuilt } from "../scan-problems";
import { scan } from "./scan";
import { indexFromSummary, readFooter } from "./summary";

export const mcap: Format = {
  name: "MCAP",
  recognizes: (head) => startsWith(head, MCAP_MAGIC),

  async index(file, options) {
    const footer = await readFooter(file);
    if (!footer) {
      options.report(indexRebuilt(file, "it was cut short or never closed, so it has no index"));
    } else if (footer.summaryStart > 0) {
      try {
        const index = await indexFromSummary(file, footer, options);
        if (index) return index;
      } catch (error) {
        options.report(indexRebuilt(file, `its index is damaged (${messageOf(error)})`));
      }
    }
    return await scan(file, options);
  },
};
