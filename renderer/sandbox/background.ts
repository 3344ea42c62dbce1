import type { Derivation } from "../../engine/derived/derivation";
import { messageOf } from "../../engine/problem";
import { parseWith } from "../../engine/rpc/guard";
import { ConnectionClosed } from "../../engine/rpc/rpc";
import { Notifier } from "../../engine/util/async";
import { getField } from "../../engine/util/values";
import type { TopicAlias } from "../../extensions-sdk/api";
import { setProvider, type Provider, type TopicSettings } from "../derived/providers";
import { stampingOutput } from "../derived/transform-output";
import {
  disableExtension,
  restartExtension,
  updateExtension,
  type Extension,
} from "../state/extensions";
import { currentLayout, useLayouts } from "../state/layouts";
import { closeNotice, notify, type Notice } from "../state/notices";
import { setProblems } from "../state/problems";
import { useSource } from "../state/source";
import { converterIndex, derivationsOf } from "./derivations";
import { ExtensionFrame, problemOwner, reportExtensionProblem } from "./extension-frame";
import { aliasesSchema } from "./host-schemas";
import type { Registrations } from "./protocol";

/** How long an extension has, after `activate`, to register something that needs this frame. */
const LINGER_MS = 5000;

const derivesTopics = ({ converters, hasAliases }: Registrations) =>
  converters.length > 0 || hasAliases;

/** An extension's hidden frame. It finds out what the extension registers, and runs its converters. */
export class Background {
  readonly #extension: Extension;
  readonly #frame: ExtensionFrame;
  readonly #unsubscribes: (() => void)[];
  readonly #inFlight = new Set<Notifier>();
  #registrations: Registrations = { panels: [], converters: [], hasAliases: false };
  #aliases: readonly TopicAlias[] = [];
  #aliasInputs = "";
  #published = "";
  #isOutOfService = false;
  #outages = 0;
  #notice: Notice | undefined;

  constructor(extension: Extension, parent: HTMLElement) {
    this.#extension = extension;
    this.#frame = new ExtensionFrame(extension, parent, extension.displayName, {
      registered: (registrations) => {
        this.#registrations = registrations;
        updateExtension(extension.id, { registrations });
        this.#refresh();
      },
      troubled: (reason) => this.#setTrouble(reason),
    });
    this.#unsubscribes = [useSource, useLayouts].map((store) =>
      store.subscribe(() => this.#refresh()),
    );
    void this.#frame.activated
      .catch((error: unknown) => this.#report("It failed to activate", error))
      .then(() => setTimeout(() => this.#releaseIfIdle(), LINGER_MS));
  }

  close(): void {
    for (const unsubscribe of this.#unsubscribes) unsubscribe();
    this.#frame.close();
    this.#isOutOfService = true;
    if (this.#notice) closeNotice(this.#notice);
    setProvider(this.#extension.id, undefined);
    setProblems(problemOwner(this.#extension), []);
  }

  /** A frame costs a process, and panels bring their own. */
  #releaseIfIdle(): void {
    if (!derivesTopics(this.#registrations) && !this.#isOutOfService) this.#frame.close();
  }

  /** While the frame does not answer, its topics are withdrawn, so that no panel waits for them. */
  #setTrouble(trouble: string | undefined): void {
    this.#isOutOfService = trouble !== undefined;
    this.#outages++;
    for (const call of this.#inFlight) call.notify();
    this.#showTrouble(trouble);
    this.#publish();
  }

  #showTrouble(trouble: string | undefined): void {
    const { id, displayName } = this.#extension;
    updateExtension(id, { trouble });
    if (this.#notice) closeNotice(this.#notice);
    const isPanelsOnly =
      this.#registrations.panels.length > 0 && !derivesTopics(this.#registrations);
    // A panel flags itself, but converters have no place of their own on the screen.
    if (trouble === undefined || isPanelsOnly) return;
    this.#notice = {
      severity: "error",
      message: `${displayName}: ${trouble}`,
      actions: [
        { label: "Restart", run: () => void restartExtension(id) },
        { label: "Disable", run: () => void disableExtension(id) },
      ],
    };
    notify(this.#notice);
  }

  #refresh(): void {
    this.#publish();
    if (!this.#registrations.hasAliases) return;
    const topics = (useSource.getState().summary?.topics ?? [])
      .filter(({ isDerived }) => !isDerived)
      .map(({ name, schemaName }) => ({ name, schemaName }));
    const variables = currentLayout().globalVariables;
    const inputs = JSON.stringify([topics, variables]);
    if (inputs === this.#aliasInputs) return;
    this.#aliasInputs = inputs;
    this.#frame.api.call
      .computeAliases(topics, variables)
      .then((aliases) => {
        this.#aliases = parseWith(aliasesSchema, aliases);
        this.#publish();
      })
      .catch((error: unknown) => this.#report("Its topic aliases failed", error));
  }

  #publish(): void {
    const derivations = this.#isOutOfService
      ? []
      : derivationsOf(this.#extension, this.#aliases, this.#registrations, this.#outages);
    const json = JSON.stringify(derivations);
    if (json === this.#published) return;
    this.#published = json;
    setProvider(
      this.#extension.id,
      derivations.length > 0 ? this.#provider(derivations) : undefined,
    );
  }

  #provider(derivations: readonly Derivation[]): Provider {
    const { call, tell } = this.#frame.api;
    return {
      derivations,
      ...stampingOutput({
        startTransform: (instance, setup) =>
          tell.startConverter(
            instance,
            converterIndex(setup.key),
            setup,
            currentLayout().globalVariables,
          ),
        runTransform: (instance, batch) => this.#unlessOutage(call.runConverter(instance, batch)),
        stopTransform: tell.stopConverter,
      }),
      topicSettings: (key, panelType) => this.#topicSettings(converterIndex(key), panelType),
    };
  }

  #topicSettings(index: number, panelType: string): TopicSettings | undefined {
    const { call } = this.#frame.api;
    const converter = this.#registrations.converters[index];
    const defaults =
      converter?.kind === "schema" && getField(converter.settingsDefaults, panelType);
    if (!defaults) return undefined;
    const reporting = (error: unknown): never => {
      this.#report("Its topic settings failed", error);
      throw error;
    };
    return {
      defaults,
      describe: (config) => call.describeTopicSettings(index, panelType, config).catch(reporting),
      handle: async (action, config): Promise<unknown> =>
        JSON.parse(
          await call.changeTopicSettings(index, panelType, config, action).catch(reporting),
        ),
    };
  }

  async #unlessOutage<Value>(answer: Promise<Value>): Promise<Value> {
    const outage = new Notifier();
    this.#inFlight.add(outage);
    try {
      if (this.#isOutOfService) throw new ConnectionClosed();
      const failed = outage.next().then(() => Promise.reject(new ConnectionClosed()));
      return await Promise.race([answer, failed]);
    } finally {
      answer.catch(() => undefined);
      this.#inFlight.delete(outage);
    }
  }

  #report(what: string, error: unknown): void {
    if (error instanceof ConnectionClosed) return;
    reportExtensionProblem(this.#extension, "error", `${what}: ${messageOf(error)}`);
  }
}
