import { create } from "zustand";

import type { Derivation, TransformHost, TransformSetup } from "../../engine/derived/derivation";
import type { MessageBatch } from "../../engine/source/batch";
import type { SettingsTreeAction } from "../../extensions-sdk/api";

/** The settings that a schema converter offers, per topic, in panels of one type. */
export interface TopicSettings {
  readonly defaults: unknown;
  /** The JSON of a settings node. */
  describe(config: unknown): Promise<string>;
  /** Gives the changed config. */
  handle(action: SettingsTreeAction, config: unknown): Promise<unknown>;
}

/** Something that derives topics: an extension, or the user's scripts. */
export interface Provider extends TransformHost {
  readonly derivations: readonly Derivation[];
  topicSettings?(key: string, panelType: string): TopicSettings | undefined;
}

export const useProviders = create<{ providers: ReadonlyMap<string, Provider> }>(() => ({
  providers: new Map(),
}));

/** `undefined` withdraws all that the provider derives. */
export function setProvider(name: string, provider: Provider | undefined): void {
  const providers = new Map(useProviders.getState().providers);
  if (provider) providers.set(name, provider);
  else if (!providers.delete(name)) return;
  useProviders.setState({ providers });
}

export function allDerivations(): Derivation[] {
  // By name, so that which of two rivals wins does not depend on which loaded first.
  const providers = [...useProviders.getState().providers].sort(([a], [b]) => a.localeCompare(b));
  return providers.flatMap(([, { derivations }]) => derivations);
}

export function providerOf(key: string): Provider | undefined {
  return [...useProviders.getState().providers.values()].find(({ derivations }) =>
    derivations.some((derivation) => "key" in derivation && derivation.key === key),
  );
}

/** Routes one engine's transforms to their providers. */
export class TransformRouter {
  static #nextInstance = 0;
  /** Each engine counts its instances from zero, so providers get numbers of ours. */
  readonly #routes = new Map<number, { provider: Provider; instance: number }>();

  readonly host: TransformHost = {
    startTransform: (id: number, setup: TransformSetup) => {
      const provider = providerOf(setup.key);
      if (!provider) return;
      const instance = TransformRouter.#nextInstance++;
      this.#routes.set(id, { provider, instance });
      provider.startTransform(instance, setup);
    },
    runTransform: async (id: number, batch: MessageBatch) => {
      const route = this.#routes.get(id);
      if (!route) throw new Error("The transform has been withdrawn");
      return await route.provider.runTransform(route.instance, batch);
    },
    stopTransform: (id: number) => {
      const route = this.#routes.get(id);
      this.#routes.delete(id);
      route?.provider.stopTransform(route.instance);
    },
  };

  close(): void {
    for (const id of this.#routes.keys()) this.host.stopTransform(id);
  }
}
