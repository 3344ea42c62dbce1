import { EMPTY_BATCH, mergeBatches, selectChannels, type MessageBatch } from "../source/batch";
import type { Catalog, Stage } from "./catalog";
import type { TransformHost, TransformSetup } from "./derivation";
import { narrowInput, type TransformInput } from "./narrowing";

let nextInstance = 0;

/**
 * Turns a stream of source messages into the channels that one reader wants. Each reader has its
 * own, so a slow converter delays only those who use it, and each instance sees one ordered stream.
 */
export class Pipeline {
  readonly #catalog: Catalog;
  readonly #host: TransformHost;
  readonly #purpose: TransformSetup["purpose"];
  readonly #instances = new Map<number, { readonly id: number; readonly input: TransformInput }>();
  topicConfigs: ReadonlyMap<string, unknown> = new Map();

  constructor(catalog: Catalog, host: TransformHost, purpose: TransformSetup["purpose"]) {
    this.#catalog = catalog;
    this.#host = host;
    this.#purpose = purpose;
  }

  async apply(source: MessageBatch, wanted: ReadonlySet<number>): Promise<MessageBatch> {
    const batches = [source];
    const select = (ids: ReadonlySet<number>) =>
      mergeBatches(batches.map((batch) => selectChannels(batch, ids)));
    for (const stage of this.#catalog.plan(wanted).stages) {
      const input = select(new Set(stage.inputs.map(({ id }) => id)));
      if (input.count > 0) batches.push(await this.#run(stage, input));
    }
    return select(wanted);
  }

  /** Stops every transform that these channels do not need, which forgets its state. */
  keepOnly(wanted: ReadonlySet<number> = new Set()): void {
    const needed = new Set(this.#catalog.plan(wanted).stages.map(({ output }) => output.id));
    for (const [outputId, instance] of this.#instances) {
      if (needed.has(outputId)) continue;
      this.#instances.delete(outputId);
      this.#host.stopTransform(instance.id);
    }
  }

  async #run(stage: Stage, batch: MessageBatch): Promise<MessageBatch> {
    const { key, output } = stage;
    if (key === undefined) {
      return { ...batch, channelIds: new Uint32Array(batch.count).fill(output.id) };
    }
    const { id, input } = this.#instances.get(output.id) ?? this.#start(stage, key);
    // The host has reported why; the other channels go on.
    return await this.#host.runTransform(id, input.pack(batch)).catch(() => EMPTY_BATCH);
  }

  #start({ inputs, reads, output }: Stage, key: string) {
    const instance = { id: nextInstance++, input: narrowInput(inputs, reads) };
    this.#instances.set(output.id, instance);
    this.#host.startTransform(instance.id, {
      key,
      inputs: instance.input.channels,
      outputId: output.id,
      purpose: this.#purpose,
      topicConfig: this.topicConfigs.get(output.topic),
    });
    return instance;
  }
}
