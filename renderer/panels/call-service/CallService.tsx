import { useEffect, useState } from "react";
import * as z from "zod";

import { messageOf } from "../../../engine/problem";
import { stringifyMessage } from "../../../engine/util/json";
import { matchesWords, shortened } from "../../../engine/util/text";
import { Combobox } from "../../ui/Combobox";
import { PanelToolbar } from "../../ui/PanelToolbar";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { flatSettings, optionalText } from "../../ui/settings";
import { obstacleTo } from "../robot-control/obstacle";
import { buttonFields, buttonSchema, RequestForm } from "../robot-control/RequestForm";
import styles from "../robot-control/RequestForm.module.css";

/** A map service can answer with megabytes. */
const MOST_SHOWN_CHARACTERS = 100_000;

const configSchema = buttonSchema.extend({
  serviceName: z.string().catch(""),
  requestPayload: optionalText,
});

function CallService({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { serviceName } = config;
  const { services = [], connection } = useRenderState(context, ["services", "connection"]);
  const [isCalling, setCalling] = useState(false);
  const [outcome, setOutcome] = useState<{ text: string; failed: boolean; note?: string }>();

  const names = services.map(({ name }) => name).sort();
  const service = services.find(({ name }) => name === serviceName);
  useSettingsTree(
    context,
    flatSettings(
      {
        serviceName: { label: "Service", input: "autocomplete", value: serviceName, items: names },
        ...buttonFields(config, "Call"),
      },
      change,
    ),
  );
  useEffect(
    () => context.setDefaultPanelTitle(serviceName ? `Call ${serviceName}` : undefined),
    [context, serviceName],
  );

  async function call(request: unknown): Promise<void> {
    const began = performance.now();
    setCalling(true);
    setOutcome(undefined);
    try {
      const json = stringifyMessage(await context.callService?.(serviceName, request), 2);
      const text = shortened(json, MOST_SHOWN_CHARACTERS);
      const note = `Answered in ${Math.round(performance.now() - began)} ms`;
      setOutcome({ text, failed: false, note });
    } catch (error) {
      setOutcome({ text: messageOf(error), failed: true });
    }
    setCalling(false);
  }

  const obstacle =
    obstacleTo("call services", context.callService !== undefined, connection) ??
    (serviceName ? undefined : "Choose a service.") ??
    (isCalling ? "Waiting for the answer…" : undefined);
  return (
    <>
      {config.advancedView && (
        <PanelToolbar>
          <Combobox
            aria-label="Service"
            placeholder="Service"
            value={serviceName}
            suggest={(text) => names.filter(matchesWords(text))}
            onChange={(name) => change({ serviceName: name })}
          />
        </PanelToolbar>
      )}
      <RequestForm
        label="Request"
        action="Call"
        config={config}
        text={config.requestPayload}
        type={service?.requestType}
        obstacle={obstacle}
        note={outcome?.note ?? service?.schemaName ?? "The server does not list this service."}
        onChange={(requestPayload) => change({ requestPayload })}
        onSend={(request) => void call(request)}
      >
        {outcome && (
          <pre
            className={styles.response}
            role="log"
            aria-label="Response"
            tabIndex={0}
            data-fails={outcome.failed}
          >
            {outcome.text}
          </pre>
        )}
      </RequestForm>
    </>
  );
}

export const initPanel = reactPanel(CallService);
