import type { MessageBatch } from "../source/batch";
import type { Nanos } from "../time";
import type { ChannelReader } from "./channel-reader";
import type { RuleLedger } from "./running-rule";
import type { FieldPath, Frame, Scope } from "./term";
import type { Value } from "./values/value";

/** The frame of a serialized message. A field is read when a rule first asks for it. */
export class MessageFrame implements Frame {
  time: Nanos = 0n;
  origin!: ChannelReader;
  scope: Scope = new Map();
  startTime: Nanos | undefined;
  /** Of the rule under evaluation. */
  ledger!: RuleLedger;
  /** No deadline is earlier than this, though this one may have been met since. */
  alarm: Nanos | undefined;

  #view!: DataView;
  #start = 0;
  #end = 0;
  #serial = 0;
  /** By slot: a field's value, and the serial of the message that it is from. */
  readonly #values: Value[] = [];
  readonly #serials: number[] = [];

  moveTo(origin: ChannelReader, batch: MessageBatch, view: DataView, row: number): void {
    this.origin = origin;
    this.time = batch.logTimes[row]!;
    this.#view = view;
    this.#start = batch.offsets[row]!;
    this.#end = this.#start + batch.sizes[row]!;
    this.#serial++;
  }

  read(path: FieldPath): Value {
    const { slot } = path;
    if (this.#serials[slot] !== this.#serial) {
      this.#serials[slot] = this.#serial;
      this.#values[slot] = this.origin.read(path, this.#view, this.#start, this.#end);
    }
    return this.#values[slot] ?? null;
  }

  setAlarm(deadline: Nanos): void {
    if (this.alarm === undefined || deadline < this.alarm) this.alarm = deadline;
  }

  warn(message: string): void {
    this.ledger.warn(message);
  }
}
