import { useEffect, useState } from "react";

import { fromSeconds, toTime } from "../../../engine/time";
import { lengthOf, minus, vector, type Vector } from "../../../engine/transforms/pose";
import type { PanelExtensionContext } from "../../../extensions-sdk/api";
import type { Spot } from "../scene/gestures";
import { clickedMessage, publication, type PublishStyle } from "./publish";
import type { View } from "./view";

type Tool = "inspect" | "measure" | "publish";

export interface Selection {
  readonly label: string;
  readonly details: Record<string, unknown>;
}

interface ToolState {
  readonly tool: Tool;
  readonly marks: readonly Vector[];
  readonly selection?: Selection;
}

const AT_REST: ToolState = { tool: "inspect", marks: [] };

/** What clicks in the view do. */
export function useTools(context: PanelExtensionContext, view: View, publishing: PublishStyle) {
  const [state, setState] = useState(AT_REST);
  const [advertised, setAdvertised] = useState(false);
  const { tool, marks } = state;
  const { topic, schemaName } = publication(publishing, context.dataSourceProfile);

  // From when the tool is first taken up: subscribers have time to connect, and to get the last.
  useEffect(() => {
    if (!advertised) return;
    context.advertise?.(topic, schemaName);
    return () => context.unadvertise?.(topic);
  }, [context, advertised, topic, schemaName]);

  function click(at: Spot): void {
    const hit = tool === "publish" ? undefined : view.pick(at);
    const found = hit?.point ?? view.groundAt(at);
    const point = found && vector(found.x, found.y, found.z);
    if (tool === "inspect") {
      setState(
        hit && point
          ? { tool, marks: [point], selection: { label: hit.label, details: hit.details() } }
          : AT_REST,
      );
      return;
    }
    if (!point) return;
    const clicked = marks.length === 1 ? [...marks, point] : [point];
    const isComplete = tool === "publish" && (clicked.length === 2 || publishing.type === "point");
    setState(isComplete ? AT_REST : { tool, marks: clicked });
    if (!isComplete) return;
    const { displayFrame, tree } = view.world;
    const points = clicked.map((each) => view.inDisplayFrame(each));
    context.publish?.(
      topic,
      clickedMessage(publishing, points, displayFrame, toTime(fromSeconds(tree.now))),
    );
  }

  function hint(): string | undefined {
    const [from, to] = marks;
    if (tool === "measure")
      return from && to
        ? `${lengthOf(minus(to, from)).toFixed(3)} m`
        : `Click the ${from ? "second" : "first"} point`;
    if (tool === "publish")
      return from ? "Click where it should face" : `Click the ground to publish on ${topic}`;
    return undefined;
  }

  return {
    ...state,
    hint: hint(),
    click,
    dismiss: () => setState(AT_REST),
    toggle(next: Tool) {
      if (next === "publish") setAdvertised(true);
      setState(next === tool ? AT_REST : { tool: next, marks: [] });
    },
  };
}
