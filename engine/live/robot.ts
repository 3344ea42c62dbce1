import type { ParameterValue } from "@foxglove/extension";

export interface RobotCapabilities {
  readonly publish: boolean;
  readonly services: boolean;
  readonly parameters: boolean;
}

export const NO_CAPABILITIES: RobotCapabilities = {
  publish: false,
  services: false,
  parameters: false,
};

/** The ways in which a panel can act on a robot. Each fails with the reason. */
export interface RobotControl {
  advertise(topic: string, schemaName: string, options?: Record<string, unknown>): Promise<void>;
  unadvertise(topic: string): Promise<void>;
  publish(topic: string, message: unknown): Promise<void>;
  callService(service: string, request: unknown): Promise<unknown>;
  setParameter(name: string, value: ParameterValue): Promise<void>;
}

const refuse = () => Promise.reject(new Error("a recording cannot be changed"));

export const NO_ROBOT: RobotControl = {
  advertise: refuse,
  unadvertise: refuse,
  publish: refuse,
  callService: refuse,
  setParameter: refuse,
};
