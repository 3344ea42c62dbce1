import "./speedometer.css";

import type { ExtensionContext, PanelExtensionContext } from "@foxglove/extension";
import { useEffect, useLayoutEffect, useState } from "react";
import { createRoot } from "react-dom/client";

import dial from "./dial.svg";

interface Odometry {
  twist?: { twist: { linear: { x: number } } };
}

const DEFAULTS = { topic: "/odom", topSpeed: 5 };

function Speedometer({ context }: { context: PanelExtensionContext }) {
  const [state, setState] = useState({ ...DEFAULTS, ...(context.initialState as object) });
  const [speed, setSpeed] = useState<number>();

  useLayoutEffect(() => {
    context.watch("currentFrame");
    context.watch("didSeek");
    context.onRender = ({ currentFrame, didSeek }, done) => {
      const odometry = currentFrame?.at(-1)?.message as Odometry | undefined;
      if (odometry || didSeek) setSpeed(odometry?.twist?.twist.linear.x);
      done();
    };
  }, [context]);

  useEffect(() => {
    context.subscribe([{ topic: state.topic }]);
    context.saveState(state);
    context.updatePanelSettingsEditor({
      nodes: {
        general: {
          fields: {
            topic: { label: "Odometry topic", input: "string", value: state.topic },
            topSpeed: { label: "Top speed", input: "number", min: 0.1, value: state.topSpeed },
          },
        },
      },
      actionHandler({ action, payload }) {
        const key = payload.path[1] as keyof typeof DEFAULTS;
        if (action === "update") setState({ ...state, [key]: payload.value ?? DEFAULTS[key] });
      },
    });
  }, [context, state]);

  const fraction = Math.min(1, Math.abs(speed ?? 0) / state.topSpeed);
  return (
    <div className="speedometer">
      <img src={dial} alt="Dial" />
      <div className="needle" style={{ transform: `rotate(${fraction * 180}deg)` }} />
      <output>{speed === undefined ? "No odometry" : `${speed.toFixed(1)} m/s`}</output>
    </div>
  );
}

export function activate(extension: ExtensionContext): void {
  extension.registerPanel({
    name: "Speedometer",
    initPanel(context) {
      const root = createRoot(context.panelElement);
      root.render(<Speedometer context={context} />);
      return () => root.unmount();
    },
  });
}
