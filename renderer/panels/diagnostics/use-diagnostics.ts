import { useEffect, useRef } from "react";
import * as z from "zod";

import { fromTime, NANOS_PER_SECOND, toTime } from "../../../engine/time";
import type { PanelExtensionContext, SettingsTreeFields, Time } from "../../../extensions-sdk/api";
import { usePathDrop } from "../../ui/path-drag";
import { useRenderState } from "../../ui/react-panel";
import { numberField, optionalNumber, topicField } from "../../ui/settings";
import { topicsWith } from "../../ui/topic-choice";
import { useRerender } from "../../ui/use-rerender";
import { Statuses } from "./statuses";

const SECONDS_UNTIL_STALE = 5;
/** After a seek, the components that have reported within this are found again. */
const LOOK_BACK = 30n * NANOS_PER_SECOND;

export const diagnosticsSchema = z.object({
  topicToRender: z.string().catch("/diagnostics"),
  secondsUntilStale: optionalNumber,
});

/** The statuses at the playhead, and the settings that both panels have. */
export function useDiagnostics(
  context: PanelExtensionContext,
  { topicToRender, secondsUntilStale }: z.infer<typeof diagnosticsSchema>,
  onTopic: (topic: string) => void,
) {
  const rerender = useRerender();
  const known = useRef({ statuses: new Statuses(), hasLookedBack: false });
  const forget = () => (known.current = { statuses: new Statuses(), hasLookedBack: false });

  async function lookBack(end: Time): Promise<void> {
    if (!topic) return;
    const current = known.current;
    current.hasLookedBack = true;
    const start = toTime(fromTime(end) - LOOK_BACK);
    for await (const batch of context.sightline.readMessages({ topic, convertTo, start, end })) {
      if (known.current !== current) return;
      for (const event of batch) current.statuses.add(event);
      rerender();
    }
  }

  const { topics, currentTime } = useRenderState(context, ["topics", "currentTime"], {
    fields: ["currentFrame", "didSeek"],
    onRender({ currentFrame, didSeek, currentTime: now }) {
      if (didSeek) forget();
      for (const event of currentFrame ?? []) known.current.statuses.add(event);
      if (currentFrame && now && !known.current.hasLookedBack) void lookBack(now);
      if (currentFrame ?? didSeek) rerender();
    },
  });
  const choices = topicsWith(topics, ["diagnostic_msgs/DiagnosticArray"]);
  const chosen = choices.find((choice) => choice.topic === topicToRender) ?? choices.at(0);
  const [topic, convertTo] = [chosen?.topic, chosen?.convertTo];
  useEffect(() => {
    forget();
    context.subscribe(topic ? [{ topic, convertTo }] : []);
  }, [context, topic, convertTo]);
  usePathDrop(context.panelElement, (dropped) => {
    if (choices.some((choice) => choice.topic === dropped.topic)) onTopic(dropped.topic);
  });

  const fields: SettingsTreeFields = {
    topicToRender: topicField(
      topic,
      choices.map((choice) => choice.topic),
    ),
    secondsUntilStale: numberField("Stale after (s)", secondsUntilStale, {
      min: 0,
      placeholder: String(SECONDS_UNTIL_STALE),
    }),
  };
  const now = currentTime ? fromTime(currentTime) : 0n;
  const statuses = known.current.statuses.at(now, secondsUntilStale ?? SECONDS_UNTIL_STALE);
  return { topic, convertTo, statuses, fields };
}
