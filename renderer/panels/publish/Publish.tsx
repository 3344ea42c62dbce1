import { useEffect, useState } from "react";
import * as z from "zod";

import { messageOf } from "../../../engine/problem";
import { matchesWords } from "../../../engine/util/text";
import type { PanelExtensionContext, ValueType } from "../../../extensions-sdk/api";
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
import { TYPING_PAUSE_MS } from "../robot-control/advertising";
import { obstacleTo } from "../robot-control/obstacle";
import { buttonFields, buttonSchema, RequestForm } from "../robot-control/RequestForm";

const COMMON_TYPES = [
  ...["Bool", "Empty", "Float64", "Int32", "String"].map((name) => `std_msgs/msg/${name}`),
  ...["PointStamped", "PoseStamped", "Twist", "TwistStamped"].map(
    (it) => `geometry_msgs/msg/${it}`,
  ),
];

const configSchema = buttonSchema.extend({
  topicName: z.string().catch(""),
  datatype: z.string().catch(""),
  value: optionalText,
});

/** Advertises ahead of the first message, since ROS takes a moment to connect subscribers. */
function useAdvertised(context: PanelExtensionContext, topic: string, schemaName: string) {
  const [state, setState] = useState<{ type?: ValueType; fault?: string }>();
  useEffect(() => {
    if (!context.advertise || !topic || !schemaName) return;
    let isCurrent = true;
    const advertise = (type: ValueType | undefined) => {
      if (!isCurrent) return;
      context.advertise?.(topic, schemaName);
      setState({ type });
    };
    const fail = (error: unknown) =>
      isCurrent && setState({ fault: `Cannot publish: ${messageOf(error)}` });
    const pause = setTimeout(
      () => void context.sightline.describeType(schemaName).then(advertise, fail),
      TYPING_PAUSE_MS,
    );
    return () => {
      isCurrent = false;
      clearTimeout(pause);
      setState(undefined);
      context.unadvertise?.(topic);
    };
  }, [context, topic, schemaName]);
  return state;
}

function Publish({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { topicName, datatype } = config;
  const { topics = [], connection } = useRenderState(context, ["topics", "connection"]);
  const advertised = useAdvertised(context, topicName, datatype);
  const [note, setNote] = useState<string>();

  const names = topics.map(({ name }) => name);
  const isRos1 = context.dataSourceProfile === "ros1";
  const common = COMMON_TYPES.map((name) => (isRos1 ? name.replace("/msg/", "/") : name));
  const types = [...new Set([...topics.map(({ schemaName }) => schemaName), ...common])].sort();
  useSettingsTree(
    context,
    flatSettings(
      {
        topicName: { label: "Topic", input: "autocomplete", value: topicName, items: names },
        datatype: { label: "Message type", input: "autocomplete", value: datatype, items: types },
        ...buttonFields(config, "Publish"),
      },
      change,
    ),
  );
  useEffect(
    () => context.setDefaultPanelTitle(`Publish ${topicName}`.trim()),
    [context, topicName],
  );

  const obstacle =
    obstacleTo("publish", context.publish !== undefined, connection) ??
    (topicName && datatype ? undefined : "Choose a topic and its message type.") ??
    (advertised ? advertised.fault : "Advertising…");
  return (
    <>
      {config.advancedView && (
        <PanelToolbar>
          <Combobox
            aria-label="Topic"
            placeholder="Topic"
            value={topicName}
            suggest={(text) => names.filter(matchesWords(text))}
            onChange={(name) =>
              change({
                topicName: name,
                datatype: topics.find((topic) => topic.name === name)?.schemaName ?? datatype,
              })
            }
          />
          <Combobox
            aria-label="Message type"
            placeholder="Message type"
            value={datatype}
            suggest={(text) => types.filter(Boolean).filter(matchesWords(text))}
            onChange={(name) => change({ datatype: name })}
          />
        </PanelToolbar>
      )}
      <RequestForm
        label="Message"
        action="Publish"
        config={config}
        text={config.value}
        type={advertised?.type}
        obstacle={obstacle}
        note={note}
        onChange={(value) => change({ value })}
        onSend={(message) => {
          context.publish?.(topicName, message);
          setNote(`Sent at ${new Date().toLocaleTimeString()}`);
        }}
      />
    </>
  );
}

export const initPanel = reactPanel(Publish);
