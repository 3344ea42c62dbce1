import type { ValueType } from "./value-type";

export type ConnectionState = "connecting" | "connected" | "reconnecting";

export interface Service {
  readonly name: string;
  readonly schemaName: string;
  /** Absent where the server does not say. */
  readonly requestType?: ValueType;
}

/** The nodes of each topic and service, by its name. */
export interface ConnectionGraph {
  readonly publishers: ReadonlyMap<string, readonly string[]>;
  readonly subscribers: ReadonlyMap<string, readonly string[]>;
  readonly services: ReadonlyMap<string, readonly string[]>;
}
