import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Gamepad2 } from "lucide-react";
import { useEffect, useRef, useState, type KeyboardEvent } from "react";

import { fromSeconds, toTime } from "../../../engine/time";
import { Button } from "../../ui/Button";
import { EmptyState } from "../../ui/EmptyState";
import {
  reactPanel,
  useConfig,
  useRenderState,
  useSettingsTree,
  type PanelProps,
} from "../../ui/react-panel";
import { geometryType, TYPING_PAUSE_MS } from "../robot-control/advertising";
import { obstacleTo } from "../robot-control/obstacle";
import { ALL_DIRECTIONS, configSchema, DIRECTIONS, twistOf, type Direction } from "./config";
import { Driver } from "./driver";
import { teleopSettings } from "./settings";
import styles from "./Teleop.module.css";

const ICONS = {
  upButton: ArrowUp,
  downButton: ArrowDown,
  leftButton: ArrowLeft,
  rightButton: ArrowRight,
};
const TWIST = /^geometry_msgs\/(?:msg\/)?Twist(?:Stamped)?$/;

function Teleop({ context }: PanelProps) {
  const [config, change] = useConfig(context, configSchema);
  const { topic } = config;
  const [driver, setDriver] = useState<Driver>();
  const [held, setHeld] = useState<ReadonlySet<Direction>>(new Set());
  const now = useRef({ isConnected: false });
  const { topics = [], connection } = useRenderState(context, ["topics", "connection"], {
    fields: [],
    // Not left to React, which may skip a loss that is over quickly.
    onRender(state) {
      now.current.isConnected = state.connection === "connected";
      if (!now.current.isConnected) driver?.releaseAll();
    },
  });

  const twists = topics.filter(({ schemaName }) => TWIST.test(schemaName));
  const schemaName =
    twists.find(({ name }) => name === topic)?.schemaName ??
    geometryType("Twist", context.dataSourceProfile);
  useSettingsTree(
    context,
    teleopSettings(
      config,
      twists.map(({ name }) => name),
      change,
    ),
  );

  useEffect(() => {
    if (!context.advertise || !topic) return;
    const created = new Driver(config.publishRate, (directions) => {
      setHeld(directions);
      if (!now.current.isConnected) return;
      const twist = twistOf(config, directions);
      const header = { stamp: toTime(fromSeconds(Date.now() / 1000)), frame_id: "" };
      context.publish?.(topic, schemaName.endsWith("Stamped") ? { header, twist } : twist);
    });
    const pause = setTimeout(() => {
      context.advertise?.(topic, schemaName);
      setDriver(created);
    }, TYPING_PAUSE_MS);
    const stop = () => created.releaseAll();
    const listening = new AbortController();
    addEventListener("blur", stop, listening);
    document.addEventListener("visibilitychange", stop, listening);
    return () => {
      listening.abort();
      clearTimeout(pause);
      stop();
      setDriver(undefined);
      context.unadvertise?.(topic);
    };
  }, [context, config, topic, schemaName]);

  if (!topic) {
    const choose = <Button onClick={() => context.sightline.openSettings()}>Choose a topic</Button>;
    return (
      <EmptyState icon={Gamepad2} title="No topic" actions={choose}>
        Teleop sends Twist messages, often on /cmd_vel.
      </EmptyState>
    );
  }

  const obstacle = obstacleTo("publish", context.publish !== undefined, connection);
  const active = obstacle ? undefined : driver;
  function onKeyDown(event: KeyboardEvent): void {
    const direction = ALL_DIRECTIONS.find((each) => DIRECTIONS[each].keys.includes(event.code));
    // No release is reported for a key that is let go under Cmd.
    if (event.ctrlKey || event.metaKey || event.altKey) active?.releaseAll();
    else if (direction) {
      event.preventDefault();
      event.stopPropagation();
      // Only a new press drives: a key that is still down after a stop must not.
      if (!event.repeat) active?.press(event.code, direction);
    }
  }

  return (
    <div
      className={styles.teleop}
      role="group"
      aria-label="Drive"
      tabIndex={0}
      onKeyDown={onKeyDown}
      onKeyUp={({ code }) => driver?.release(code)}
      onBlur={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget) || driver?.releaseAll()
      }
    >
      <div className={styles.pad}>
        {ALL_DIRECTIONS.map((direction) => {
          const Icon = ICONS[direction];
          const { field, value } = config[direction];
          return (
            <button
              key={direction}
              type="button"
              tabIndex={-1}
              style={{ gridArea: direction }}
              aria-label={DIRECTIONS[direction].label}
              aria-pressed={held.has(direction)}
              aria-disabled={!active}
              title={`${field} ${value}`}
              onPointerDown={({ button, pointerId, currentTarget }) => {
                if (button !== 0) return;
                currentTarget.setPointerCapture(pointerId);
                active?.press(String(pointerId), direction);
              }}
              onLostPointerCapture={({ pointerId }) => driver?.release(String(pointerId))}
            >
              <Icon />
            </button>
          );
        })}
      </div>
      <p role="status">{obstacle ?? `${topic} at ${config.publishRate} Hz`}</p>
      {!obstacle && <small>Hold a button, or click here and use the arrows or WASD.</small>}
    </div>
  );
}

export const initPanel = reactPanel(Teleop);
