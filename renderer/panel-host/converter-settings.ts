import type { FeedSubscription } from "../../engine/playback/feed";
import { getField, recordOf } from "../../engine/util/values";
import type { SettingsTreeAction } from "../../extensions-sdk/api";
import { allDerivations, providerOf, useProviders, type TopicSettings } from "../derived/providers";
import { mergeConfig } from "../layout/edit";
import { configOf, panelType, type PanelId } from "../layout/model";
import { CONVERTER_SETTINGS_KEY } from "../layout/shell-keys";
import { currentLayout, editLayout, useLayouts } from "../state/layouts";
import { setPanelStatus } from "../state/panels";
import { useSource } from "../state/source";
import { parseSettings } from "./settings-schema";

/**
 * Schema converters can offer settings for each topic that a panel has them convert. This adds the
 * chosen values to the panel's subscriptions, and puts the settings in the sidebar.
 */
export class ConverterSettings {
  readonly #id: PanelId;
  readonly #send: (subscriptions: readonly FeedSubscription[]) => void;
  readonly #unsubscribes: (() => void)[];
  #subscriptions: readonly FeedSubscription[] = [];
  #offered = new Map<string, TopicSettings>();

  constructor(id: PanelId, send: (subscriptions: readonly FeedSubscription[]) => void) {
    this.#id = id;
    this.#send = send;
    const saved = ({ current }: ReturnType<typeof useLayouts.getState>) =>
      configOf(current.layout, id)[CONVERTER_SETTINGS_KEY];
    this.#unsubscribes = [
      useProviders.subscribe(() => this.#update()),
      useLayouts.subscribe((now, before) => {
        if (saved(now) !== saved(before)) this.#update();
      }),
    ];
  }

  subscribe(subscriptions: readonly FeedSubscription[]): void {
    this.#subscriptions = subscriptions;
    this.#update();
  }

  close(): void {
    this.#offered = new Map();
    for (const unsubscribe of this.#unsubscribes) unsubscribe();
  }

  #update(): void {
    const hadSettings = this.#offered.size > 0;
    this.#offered = new Map(
      this.#subscriptions.flatMap((subscription) => {
        const settings = this.#settingsFor(subscription);
        return settings ? [[subscription.topic, settings]] : [];
      }),
    );
    this.#send(
      this.#subscriptions.map((it) => ({ ...it, topicConfig: this.#configFor(it.topic) })),
    );
    // The extension has reported a failure itself.
    if (hadSettings || this.#offered.size > 0) this.#show().catch(() => undefined);
  }

  #settingsFor({ topic, convertTo }: FeedSubscription): TopicSettings | undefined {
    if (convertTo === undefined) return undefined;
    const from = useSource
      .getState()
      .summary?.topics.find(({ name }) => name === topic)?.schemaName;
    const converter = allDerivations()
      .filter((each) => each.kind === "schema")
      .find((each) => each.from === from && each.to === convertTo);
    return (
      converter && providerOf(converter.key)?.topicSettings?.(converter.key, panelType(this.#id))
    );
  }

  #configFor(topic: string): unknown {
    const settings = this.#offered.get(topic);
    if (!settings) return undefined;
    const config = configOf(currentLayout(), this.#id);
    // Lichtblick's layouts keep these among the panel's own settings for the topic.
    const saved = getField(config[CONVERTER_SETTINGS_KEY], topic) ?? getField(config.topics, topic);
    return { ...recordOf(settings.defaults), ...recordOf(saved) };
  }

  async #show(): Promise<void> {
    const offered = this.#offered;
    const nodes = await Promise.all(
      [...offered].map(async ([topic, settings]) => {
        const node = recordOf(JSON.parse(await settings.describe(this.#configFor(topic))));
        return [topic, { ...node, label: topic }] as const;
      }),
    );
    if (offered !== this.#offered) return;
    const topics = { label: "Converters", children: Object.fromEntries(nodes) };
    const tree = parseSettings(JSON.stringify({ nodes: { topics } }));
    const actionHandler = (action: SettingsTreeAction) =>
      void this.#handle(action).catch(() => undefined);
    setPanelStatus(this.#id, {
      converterSettings: nodes.length > 0 ? { ...tree, actionHandler } : undefined,
    });
  }

  async #handle(action: SettingsTreeAction): Promise<void> {
    const topic = action.payload.path[1] ?? "";
    const changed = await this.#offered.get(topic)?.handle(action, this.#configFor(topic));
    if (!this.#offered.has(topic)) return;
    editLayout((layout) => {
      const saved = recordOf(configOf(layout, this.#id)[CONVERTER_SETTINGS_KEY]);
      return mergeConfig(layout, this.#id, {
        [CONVERTER_SETTINGS_KEY]: { ...saved, [topic]: changed },
      });
    }, this.#id);
  }
}
