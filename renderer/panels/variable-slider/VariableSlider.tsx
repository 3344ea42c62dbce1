import { SlidersVertical } from "lucide-react";
import { useState } from "react";
import * as z from "zod";

import { Button } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import { formatNumber } from "../../ui/format";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { numberField, optionalNumber, updateConfig } from "../../ui/settings";
import styles from "./VariableSlider.module.css";

const configSchema = z.object({
  globalVariableName: z.string().catch("globalVariable"),
  sliderProps: z
    .looseObject({ min: optionalNumber, max: optionalNumber, step: optionalNumber })
    .catch({}),
});

function VariableSlider({ context }: PanelProps) {
  const [{ globalVariableName, sliderProps }, change] = useConfig(context, configSchema);
  const { min = 0, max = 10, step = 1 } = sliderProps;
  const { variables } = useRenderState(context, ["variables"]);
  // The variable comes back a moment later, and must not pull the thumb back meanwhile.
  const [held, setHeld] = useState<number>();
  useSettingsTree(context, {
    nodes: {
      general: {
        fields: {
          globalVariableName: {
            label: "Variable",
            input: "autocomplete",
            value: globalVariableName,
            items: [...(variables?.keys() ?? [])],
          },
        },
      },
      sliderProps: {
        label: "Range",
        fields: {
          min: numberField("Minimum", sliderProps.min, { placeholder: "0" }),
          max: numberField("Maximum", sliderProps.max, { placeholder: "10" }),
          step: numberField("Step", sliderProps.step, { placeholder: "1", min: 0 }),
        },
      },
    },
    actionHandler(action) {
      if (action.action !== "update") return;
      const [node, key = ""] = action.payload.path;
      if (node === "general") updateConfig(change)(action);
      else change((now) => ({ sliderProps: { ...now.sliderProps, [key]: action.payload.value } }));
    },
  });

  const name = globalVariableName.trim().replace(/^\$/, "");
  if (!name) {
    const open = <Button onClick={() => context.sightline.openSettings()}>Open settings</Button>;
    return <EmptyState icon={SlidersVertical} title="No variable is chosen" actions={open} />;
  }
  const variable = variables?.get(name);
  const value = held ?? (typeof variable === "number" ? variable : undefined);
  return (
    <div className={styles.slider}>
      <p>
        <code>${name}</code>
        <b>{value === undefined ? "not set" : formatNumber(value, 12)}</b>
      </p>
      <input
        type="range"
        aria-label={name}
        {...{ min, max }}
        step={step > 0 ? step : "any"}
        value={value ?? min}
        onPointerDown={() => setHeld(value)}
        onLostPointerCapture={() => setHeld(undefined)}
        onPointerUp={() => setHeld(undefined)}
        onChange={({ target: { valueAsNumber } }) => {
          if (held !== undefined) setHeld(valueAsNumber);
          context.setVariable(name, valueAsNumber);
        }}
      />
      <p className={styles.ends}>
        <span>{min}</span>
        <span>{max}</span>
      </p>
    </div>
  );
}

export const initPanel = reactPanel(VariableSlider);
