import { messageOf } from "../../engine/problem";
import type { Nanos } from "../../engine/time";
import { now } from "./clock";
import { describeChannel, withDefinitions, type ChannelSchema, type Definitions } from "./schema";
import { misfit, Output, serializerOf, type Serialize } from "./serialize";
import type { Sink } from "./sink";
import { checkFieldName, checkType, typeText, type LoggedType, type ValueOf } from "./types";

const LENGTH_BYTES = 4;
const FLOAT64_BYTES = 8;
const TIME_LIMIT = 2n ** 63n;

export interface Registration {
  /** A disabled value is left out of snapshots. */
  enabled: boolean;
  /** Leaves the value out for good. Its name can be registered again, with the same type. */
  dispose(): void;
}

export interface LoggedValue<Value> extends Registration {
  get(): Value;
  /** An array or an object is held, not copied, so later changes to it are logged too. */
  set(value: Value): void;
}

interface Field {
  readonly name: string;
  readonly type: LoggedType;
  /** Absent for `float64`, which is most of what is logged, and is written without a call. */
  readonly serialize: Serialize | undefined;
  /** Absent once disposed of. */
  holder: object | undefined;
  read: () => unknown;
  isEnabled: boolean;
}

const nothing = () => undefined;

/** Named values that are sampled together. */
export class LogChannel {
  readonly name: string;
  readonly #fields: Field[] = [];
  readonly #byName = new Map<string, Field>();
  readonly #sinks = new Set<Sink>();
  readonly #output = new Output();
  #definitions: Definitions = new Map();
  #fixedSchema: ChannelSchema | undefined;
  /** Those that the mask in `#output` names. Absent where that has to be written again. */
  #enabled: Field[] | undefined;

  constructor(name: string) {
    if (name.trim() === "" || /[\r\n]/.test(name))
      throw new Error(
        `${JSON.stringify(name)} cannot be a channel's name: it is empty or has a line break`,
      );
    this.name = name;
  }

  get schema(): ChannelSchema {
    return this.#fixedSchema ?? describeChannel(this.name, this.#fields, this.#definitions);
  }

  /** Logs what the getter gives at each snapshot. */
  register<const Type extends LoggedType>(
    name: string,
    type: Type,
    read: () => ValueOf<Type>,
  ): Registration {
    return this.#hold(name, type, read, {});
  }

  /** Logs the value that was set last. */
  createValue<const Type extends LoggedType>(
    name: string,
    type: Type,
    initial: ValueOf<Type>,
  ): LoggedValue<ValueOf<Type>> {
    let value = initial;
    const get = () => value;
    return this.#hold(name, type, get, { get, set: (next: ValueOf<Type>) => void (value = next) });
  }

  setEnabled(name: string, isEnabled: boolean): void {
    const field = this.#byName.get(name);
    if (!field?.holder) throw new Error(`${this.name} has no value named ${name}`);
    this.#switch(field, isEnabled);
  }

  addSink(sink: Sink): void {
    this.#sinks.add(sink);
  }

  removeSink(sink: Sink): void {
    this.#sinks.delete(sink);
  }

  get sinks(): ReadonlySet<Sink> {
    return this.#sinks;
  }

  /** Samples every enabled value, at nanoseconds since the epoch. `false` where a sink dropped it. */
  takeSnapshot(time: Nanos = now()): boolean {
    if (typeof time !== "bigint" || time < 0n || time >= TIME_LIMIT)
      throw new TypeError(
        `A snapshot's time is a bigint of nanoseconds since the epoch, not ${String(time)}`,
      );
    const snapshot = { schema: (this.#fixedSchema ??= this.schema), time, data: this.#sample() };
    let isTaken = true;
    for (const sink of this.#sinks) if (!sink.push(snapshot)) isTaken = false;
    return isTaken;
  }

  #sample(): Uint8Array {
    const output = this.#output;
    const maskBytes = Math.ceil(this.#fields.length / 8);
    const payloadAt = LENGTH_BYTES + maskBytes + LENGTH_BYTES;
    output.at = payloadAt;
    this.#writeValues((this.#enabled ??= this.#writeMask(maskBytes)));
    output.view.setUint32(payloadAt - LENGTH_BYTES, output.at - payloadAt, true);
    return output.bytes.subarray(0, output.at);
  }

  /** Gives the fields that it names. Spare bits are set, as in DataTamer. */
  #writeMask(maskBytes: number): Field[] {
    this.#output.reserve(0);
    const { view, bytes } = this.#output;
    view.setUint32(0, maskBytes, true);
    const mask = bytes.subarray(LENGTH_BYTES, LENGTH_BYTES + maskBytes).fill(0xff);
    this.#fields.forEach(({ isEnabled }, index) => {
      if (!isEnabled) mask[index >> 3]! &= ~(1 << (index % 8));
    });
    return this.#fields.filter(({ isEnabled }) => isEnabled);
  }

  /** The hot path. Room for a double in every field is kept, so that one costs no check. */
  #writeValues(fields: readonly Field[]): void {
    const output = this.#output;
    const room = fields.length * FLOAT64_BYTES;
    output.reserve(room);
    let { view, at } = output;
    let index = 0;
    try {
      for (; index < fields.length; index++) {
        const { read, serialize } = fields[index]!;
        const value = read();
        if (serialize) {
          output.at = at;
          serialize(value, output);
          output.reserve(room);
          ({ view, at } = output);
        } else if (typeof value === "number") {
          view.setFloat64(at, value, true);
          at += FLOAT64_BYTES;
        } else misfit(value, "float64");
      }
    } catch (cause) {
      throw new Error(`Cannot log ${fields[index]!.name} in ${this.name}: ${messageOf(cause)}`, {
        cause,
      });
    }
    output.at = at;
  }

  #switch(field: Field, isEnabled: boolean): void {
    if (field.isEnabled === isEnabled) return;
    field.isEnabled = isEnabled;
    this.#enabled = undefined;
  }

  #hold<More>(
    name: string,
    type: LoggedType,
    read: () => unknown,
    more: More,
  ): Registration & More {
    const field = this.#claim(name, type, read);
    const setEnabled = (isEnabled: boolean) => {
      if (field.holder === holder) this.#switch(field, isEnabled);
    };
    const holder = {
      ...more,
      get enabled(): boolean {
        return field.holder === holder && field.isEnabled;
      },
      set enabled(isEnabled) {
        setEnabled(isEnabled);
      },
      dispose() {
        setEnabled(false);
        if (field.holder === holder) Object.assign(field, { holder: undefined, read: nothing });
      },
    };
    Object.assign(field, { holder, read });
    setEnabled(true);
    return holder;
  }

  /** A new field, or one that has been disposed of. */
  #claim(name: string, type: LoggedType, read: unknown): Field {
    const known = this.#byName.get(name);
    try {
      checkFieldName(name);
      checkType(type);
      if (typeof read !== "function") throw new Error("its getter is not a function");
      if (known?.holder) throw new Error("that name is registered already");
      if (known && typeText(known.type) !== typeText(type))
        throw new Error(`it was a ${typeText(known.type)}, and has to stay one`);
      if (!known && this.#fixedSchema)
        throw new Error("the first snapshot has fixed the schema. Register all values before it");
      this.#definitions = withDefinitions(this.#definitions, type);
    } catch (cause) {
      throw new Error(`Cannot register ${name} in ${this.name}: ${messageOf(cause)}`, { cause });
    }
    if (known) return known;
    const serialize = type === "float64" ? undefined : serializerOf(type);
    const field = { name, type, serialize, holder: undefined, read: nothing, isEnabled: false };
    this.#fields.push(field);
    this.#byName.set(name, field);
    return field;
  }
}
