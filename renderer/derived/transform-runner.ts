// Runs where the untrusted code does.
import type { ReportProblem } from "../../engine/problem";
import { moving } from "../../engine/rpc/rpc";
import type { MessageBatch } from "../../engine/source/batch";
import type { Channel } from "../../engine/source/source";
import { nextTask, Turns } from "../../engine/util/async";
import { concatBytes } from "../../engine/util/bytes";
import type { MessageEvent } from "../../extensions-sdk/api";
import { MessageDecoder } from "../panel-host/runtime/message-decoder";
import type { TransformOutput } from "./transform-output";

/** A long batch pauses this often, so that the window's heartbeat gets its answer. */
const LONGEST_SLICE_MS = 50;

/** Gives the encoded messages that one event turns into. It handles its own errors. */
export type Transform = (event: MessageEvent, batch: MessageBatch, row: number) => Uint8Array[];

export class TransformRunner {
  readonly #decoder: MessageDecoder;
  readonly #transform: Transform;
  readonly #turns = new Turns();

  constructor(inputs: readonly Channel[], transform: Transform, report: ReportProblem) {
    this.#decoder = new MessageDecoder(report);
    this.#decoder.learn(inputs);
    this.#transform = transform;
  }

  /** Batches take turns, in the order of the calls. */
  run(batch: MessageBatch): Promise<TransformOutput> {
    return this.#turns.take(() => this.#transformAll(batch));
  }

  async #transformAll(batch: MessageBatch): Promise<TransformOutput> {
    const eventAt = this.#decoder.rowsOf(batch);
    const rows: number[] = [];
    const payloads: Uint8Array[] = [];
    let sliceStart = performance.now();
    for (let row = 0; row < batch.count; row++) {
      const event = eventAt(row);
      for (const payload of event ? this.#transform(event, batch, row) : []) {
        rows.push(row);
        payloads.push(payload);
      }
      if (performance.now() - sliceStart < LONGEST_SLICE_MS) continue;
      await nextTask();
      sliceStart = performance.now();
    }

    const sizes = new Uint32Array(payloads.map(({ length }) => length));
    const bytes = concatBytes(payloads);
    return moving({ rows: new Uint32Array(rows), sizes, bytes }, bytes.buffer as ArrayBuffer);
  }
}
