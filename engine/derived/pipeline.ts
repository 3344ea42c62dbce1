import {
  EMPTY_BATCH,
  mergeBatches,
  packBatches,
  selectChannels,
  type MessageBatch,
} from "../source/batch";
import type { Catalog, Stage } from "./catalog";
import type { TransformHost, TransformSetup } from "./derivation";

let nextInstance = 0;

/**
 * Turns a stream of source messages into the channels that one reader wants. Each reader has its
 * own, so a slow converter delays only those who use it, and each instance sees one ordered stream.
 */
export class Pipeline {
  readonly #catalog: Catalog;
  readonly #host: TransformHost;
  readonly #purpose: TransformSetup["purpose"];
  readonly #instances = new Map<number, number>();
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
      this.#host.stopTransform(instance);
    }
  }

  async #run({ key, inputs, output }: Stage, input: MessageBatch): Promise<MessageBatch> {
    if (key === undefined) {
      return { ...input, channelIds: new Uint32Array(input.count).fill(output.id) };
    }
    let instance = this.#instances.get(output.id);
    if (instance === undefined) {
      instance = nextInstance++;
      this.#instances.set(output.id, instance);
      const topicConfig = this.topicConfigs.get(output.topic);
      const setup = { key, inputs, outputId: output.id, purpose: this.#purpose, topicConfig };
      this.#host.startTransform(instance, setup);
    }
    // The host has reported why; the other channels go on.
    return await this.#host.runTransform(instance, packBatches([input])).catch(() => EMPTY_BATCH);
  }
}
