import { useState } from "react";

import { isLiveAddress, parseLiveAddress, type LiveProtocol } from "../../../engine/live/address";
import { messageOf } from "../../../engine/problem";
import { main } from "../../main-process";
import { closeDialog, useShell } from "../../state/shell";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Segmented, TextInput } from "../../ui/inputs";
import { ConfirmButtons } from "../dialogs/ConfirmButtons";
import shared from "../dialogs/dialogs.module.css";
import styles from "./live.module.css";

const PROTOCOLS = [
  {
    value: "foxglove",
    label: "Foxglove WebSocket",
    example: "ws://localhost:8765",
    note: "For foxglove_bridge, the Foxglove SDK and sightline serve.",
  },
  {
    value: "rosbridge",
    label: "Rosbridge",
    example: "ws://localhost:9090",
    note: "For rosbridge_server with its rosapi node, on ROS 1 or 2.",
  },
  {
    value: "ros1",
    label: "ROS 1",
    example: "http://localhost:11311",
    note: "The ROS_MASTER_URI. The robot’s nodes and this computer must reach each other.",
  },
] as const;

/** Takes an address as the robot's tools print it, with or without its scheme. */
function addressOf(protocol: LiveProtocol, text: string): string {
  if (/^(?:rosbridge\+|ros1:)/i.test(text)) return text;
  if (protocol === "ros1") return `ros1://${text.replace(/^http:\/\//i, "")}`;
  const url = text.includes("://") ? text : `ws://${text}`;
  return protocol === "rosbridge" ? `rosbridge+${url}` : url;
}

export function ConnectDialog() {
  const recent = useShell((state) => state.recent)
    .flat()
    .filter(isLiveAddress);
  const [protocol, setProtocol] = useState<LiveProtocol>("foxglove");
  const [text, setText] = useState("");
  const [fault, setFault] = useState<string>();
  const { example, note } = PROTOCOLS.find(({ value }) => value === protocol)!;

  function connect(address = addressOf(protocol, text.trim() || example)): void {
    try {
      parseLiveAddress(address);
      void main.open([address]);
      closeDialog();
    } catch (error) {
      setFault(messageOf(error));
    }
  }

  const actions = <ConfirmButtons onClick={() => connect()}>Connect</ConfirmButtons>;
  return (
    <Dialog title="Connect to a robot" onClose={closeDialog} actions={actions}>
      <Segmented
        aria-label="Protocol"
        value={protocol}
        options={PROTOCOLS}
        onChange={setProtocol}
      />
      <TextInput
        aria-label="Address"
        autoFocus
        placeholder={example}
        value={text}
        onChange={setText}
        onKeyDown={({ key }) => key === "Enter" && connect()}
      />
      <p className={fault ? shared.fault : shared.note} role={fault && "alert"}>
        {fault ?? note}
      </p>
      {recent.length > 0 && (
        <section className={styles.recent} aria-label="Recent">
          <h3>Recent</h3>
          {recent.slice(0, 6).map((address) => (
            <Button key={address} variant="quiet" onClick={() => connect(address)}>
              {address}
            </Button>
          ))}
        </section>
      )}
    </Dialog>
  );
}
