import { ChartLine } from "lucide-react";

import { quoteTopic } from "../../../engine/paths/parse";
import { pathsBelow } from "../../../engine/paths/suggest";
import type { PanelDefinition, TopicOverview } from "../../ui/panel-definition";

const MOST_TELLING = /acceler|angular|veloc|position|data$/i;
const BOOKKEEPING = /stamp|time|\.n?sec$|covariance|\.seq$|\.id$|\[/i;

export const plot: PanelDefinition = {
  type: "Plot",
  title: "Plot",
  description: "Numbers over time",
  icon: ChartLine,
  load: () => import("./Plot"),
  suggest(topics) {
    const busiest = topics.toSorted((a, b) => b.messageCount - a.messageCount);
    // A robot has sent nothing before it is asked to.
    const isUncounted = !busiest[0]?.messageCount;
    const paths = busiest
      .filter(({ messageCount }) => messageCount > 1 || isUncounted)
      .map(tellingPaths)
      .find(({ length }) => length > 0);
    return paths
      ? [{ area: "bottom", config: { paths: paths.map((value) => ({ value, enabled: true })) } }]
      : [];
  },
};

/** Up to three measurements that belong together, such as the axes of an accelerometer. */
function tellingPaths({ name, type }: TopicOverview): string[] {
  const topic = quoteTopic(name);
  const fields = (type ? pathsBelow({ path: "", type }) : [])
    .filter((field) => field.type.kind === "number" && field.type.primitive.startsWith("float"))
    .map(({ path }) => path)
    .filter((path) => !BOOKKEEPING.test(path));
  const first =
    fields.find((path) => /acceler/i.test(path)) ??
    fields.find((path) => MOST_TELLING.test(path)) ??
    fields[0];
  const parent = first?.replace(/[^.]*$/, "") ?? "";
  return fields
    .filter((path) => path.startsWith(parent))
    .slice(0, 3)
    .map((path) => topic + path);
}
