import { DRIVE_SECONDS, MOMENTS, motionAt, progressAt, RAMP_SECONDS } from "./drive";
import { seededNoise } from "./noise";
import { rosType } from "./ros-type";
import { headerAt, stampAt, stream, type Stream } from "./streams";

const MODES = { IDLE: 0, DRIVING: 1, YIELDING: 2, DOCKING: 3, DOCKED: 4 };
const STATE_DEFINITION = `${Object.entries(MODES)
  .map(([name, value]) => `uint8 ${name}=${value}`)
  .join("\n")}
std_msgs/Header header
uint8 mode
float32 speed
float32 route_progress
bool obstacle_ahead`;

const [DEBUG, INFO, WARN, ERROR] = [10, 20, 30, 40];
const DOCKED_AT = MOMENTS.arrive + RAMP_SECONDS;
const MOTOR = { warm: 35, hot: 41 };
const LOW_CHARGE = 0.3;

/** By time: level, node and text. */
const STORY = new Map<number, [number, string, string]>([
  [0, [INFO, "bringup", "Lidar, camera, IMU and GPS are up"]],
  [0.6, [DEBUG, "localizer", "Scan matched the map with a score of 0.97"]],
  [1.2, [INFO, "planner", "Route planned: one lap of the yard, 83 m"]],
  [MOMENTS.depart, [INFO, "mission", "Leaving the dock"]],
  [10.5, [DEBUG, "perception", "Speed bump 3 m ahead"]],
  [12.1, [WARN, "imu_monitor", "Vertical shock above 14 m/s^2: speed bump taken too fast"]],
  [19.4, [INFO, "perception", "Tracking pedestrian 1 near the crossing"]],
  [MOMENTS.brake, [WARN, "planner", "Pedestrian on the crossing, yielding"]],
  [MOMENTS.resume, [INFO, "planner", "Crossing is clear, resuming"]],
  [MOTOR.warm, [WARN, "drive", "Rear left motor is running warm"]],
  [39.2, [WARN, "battery", "Charge is below 30%"]],
  [MOTOR.hot, [ERROR, "drive", "Rear left motor is overheating: service it at the dock"]],
  [MOMENTS.arrive, [INFO, "mission", "Dock in sight, slowing down"]],
  [DOCKED_AT, [INFO, "mission", "Docked, lap complete"]],
]);

export function statusStreams(): Stream[] {
  const noise = seededNoise(3);
  return [
    stream("/rosout", rosType("rcl_interfaces/Log"), [...STORY.keys()], (time) => {
      const [level, name, msg] = STORY.get(time)!;
      return { stamp: stampAt(time), level, name, msg, file: `${name}.cpp`, function: "update" };
    }),
    stream("/robot/state", rosType("courier_msgs/RobotState", STATE_DEFINITION), 10, (time) => ({
      header: headerAt(time, "base_link"),
      mode: modeAt(time),
      speed: motionAt(time).velocity.x,
      route_progress: routeProgress(time),
      obstacle_ahead: modeAt(time) === MODES.YIELDING,
    })),
    stream("/battery", rosType("sensor_msgs/BatteryState"), 5, (time) => {
      const { velocity, acceleration } = motionAt(time);
      const draw = 1.2 + velocity.x * (2.5 + Math.max(0, acceleration.x)) + noise(0.08);
      const [CAPACITY, DISCHARGING, GOOD, LITHIUM_ION] = [2, 2, 1, 2];
      return {
        header: headerAt(time, "base_link"),
        voltage: 21 + 4.2 * chargeAt(time) - 0.06 * draw + noise(0.005),
        temperature: 27 + 3 * routeProgress(time),
        current: -draw,
        charge: CAPACITY * chargeAt(time),
        capacity: CAPACITY,
        design_capacity: CAPACITY,
        percentage: chargeAt(time),
        power_supply_status: DISCHARGING,
        power_supply_health: GOOD,
        power_supply_technology: LITHIUM_ION,
        present: true,
      };
    }),
    stream("/diagnostics", rosType("diagnostic_msgs/DiagnosticArray"), 1, (time) => ({
      header: headerAt(time, ""),
      status: diagnosticsAt(time),
    })),
  ];
}

function modeAt(time: number): number {
  if (time < MOMENTS.depart) return MODES.IDLE;
  if (time >= DOCKED_AT) return MODES.DOCKED;
  if (time >= MOMENTS.arrive) return MODES.DOCKING;
  return time >= MOMENTS.brake && time < MOMENTS.resume ? MODES.YIELDING : MODES.DRIVING;
}

const routeProgress = (time: number) => progressAt(time) / progressAt(DRIVE_SECONDS);
const chargeAt = (time: number) => 0.3315 - 0.04 * routeProgress(time);

function diagnosticsAt(time: number): object[] {
  const status = (name: string, level: number, message: string, values: object) => ({
    name,
    hardware_id: "courier",
    level,
    message,
    values: Object.entries(values).map(([key, value]) => ({ key, value: String(value) })),
  });
  const motorLevel = Number(time >= MOTOR.warm) + Number(time >= MOTOR.hot);
  const isLow = chargeAt(time) < LOW_CHARGE;
  return [
    status("Sensors: Lidar", 0, "Scanning", { "Rate (Hz)": 10 }),
    status("Sensors: GPS", 0, "Fix", { Satellites: 11 + (Math.floor(time / 7) % 3) }),
    status("Drive: Rear left motor", motorLevel, ["Normal", "Warm", "Overheating"][motorLevel]!, {
      "Temperature (C)": (40 + 45 * routeProgress(time)).toFixed(1),
    }),
    status("Power: Battery", Number(isLow), isLow ? "Low" : "Normal", {
      "Charge (%)": (100 * chargeAt(time)).toFixed(1),
    }),
  ];
}
