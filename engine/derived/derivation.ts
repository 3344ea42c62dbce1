import type { ValueType } from "../../extensions-sdk/api/value-type";
import type { MessageBatch } from "../source/batch";
import type { Channel } from "../source/source";

interface Owned {
  /** Who to blame in a problem, such as an extension's name. */
  readonly owner: string;
}

interface Computed extends Owned {
  /** Names the code to the `TransformHost`. A new key means new output, so all is read again. */
  readonly key: string;
}

export interface AliasDerivation extends Owned {
  readonly kind: "alias";
  readonly topic: string;
  readonly input: string;
}

/** Field names, from the message down. All that lies below the last one is included. */
export type FieldChain = readonly string[];

/** A new topic computed from others, with state kept between messages. */
export interface TopicDerivation extends Computed {
  readonly kind: "topic";
  readonly topic: string;
  readonly inputs: readonly string[];
  readonly schemaName: string;
  readonly type?: ValueType;
  /** All that the code can read of its input messages, where that is known. */
  readonly reads?: readonly FieldChain[];
}

/** Lets every topic of one schema be subscribed to as another. */
export interface SchemaDerivation extends Computed {
  readonly kind: "schema";
  readonly from: string;
  readonly to: string;
}

export type Derivation = AliasDerivation | TopicDerivation | SchemaDerivation;

export interface TransformSetup {
  readonly key: string;
  readonly inputs: readonly Channel[];
  readonly outputId: number;
  readonly purpose: "playback" | "range";
  /** The subscribing panel's settings for a schema converter's topic. */
  readonly topicConfig?: unknown;
}

/** Runs the code behind derivations, which is untrusted and so lives outside the engine. */
export interface TransformHost {
  startTransform(instance: number, setup: TransformSetup): void;
  /** Takes messages of the input channels; gives those of the output channel, in time order. */
  runTransform(instance: number, batch: MessageBatch): Promise<MessageBatch>;
  stopTransform(instance: number): void;
}
