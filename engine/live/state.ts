import type { ConnectionGraph, ConnectionState, Service } from "../../extensions-sdk/api/live";
import type { Problem } from "../problem";
import type { ParameterValues } from "./link";

export interface Traffic {
  readonly messagesPerSecond: number;
  readonly bytesPerSecond: number;
  /** How much later messages come than the quickest one did. Absent where that cannot be told. */
  readonly lagSeconds?: number;
  /** Messages that were given up on this side since connecting. */
  readonly dropped: number;
  readonly topics: ReadonlyMap<string, { readonly count: number; readonly rate: number }>;
}

/** What is known of a live source besides its messages. Each field is sent when it changes. */
export interface LiveState {
  readonly connection: ConnectionState;
  readonly problems: readonly Problem[];
  readonly traffic?: Traffic;
  readonly services?: readonly Service[];
  readonly parameters?: ParameterValues;
  readonly graph?: ConnectionGraph;
}
