import { encodeCbor, type Conversion } from "../../../engine/codecs/cbor";
import { messageOf, reportingOnce, type ReportProblem } from "../../../engine/problem";
import { payloadAt } from "../../../engine/source/batch";
import { TransformRunner, type Transform } from "../../derived/transform-runner";
import type { FrameApi, VariableRecord } from "../protocol";
import type { Registry, SchemaConverter, TopicConverter } from "./registry";

type ConverterApi = Omit<FrameApi, "ping" | "setColorScheme" | "activate" | "startPanel">;

/** Runs the extension's converters and alias functions for the window. */
export function converterApi(registry: Registry, reportEach: ReportProblem): ConverterApi {
  const runners = new Map<number, TransformRunner>();
  const report = reportingOnce(reportEach);

  function panelSettings(index: number, panelType: string) {
    return (registry.converters[index] as SchemaConverter).panelSettings![panelType]!;
  }

  return {
    computeAliases: (topics, globalVariables) =>
      registry.aliasFunctions.flatMap((compute) => compute({ topics, globalVariables })),

    startConverter(instance, index, { inputs, topicConfig }, variables) {
      const converter = registry.converters[index]!;
      const transform =
        converter.type === "topic"
          ? topicTransform(converter, variables)
          : schemaTransform(converter, variables, topicConfig, report);
      runners.set(
        instance,
        new TransformRunner(inputs, skippingFailures(transform, report), report),
      );
    },
    async runConverter(instance, batch) {
      const runner = runners.get(instance);
      if (!runner) throw new Error("The converter did not start");
      return await runner.run(batch);
    },
    stopConverter: (instance) => void runners.delete(instance),

    describeTopicSettings: (index, panelType, config) =>
      JSON.stringify(panelSettings(index, panelType).settings(config)),
    changeTopicSettings(index, panelType, config, action) {
      panelSettings(index, panelType).handler(action, config);
      return JSON.stringify(config);
    },
  };
}

function topicTransform(converter: TopicConverter, variables: VariableRecord): Transform {
  const convert = converter.create(variables);
  return (event) => [convert(event) ?? []].flat().map(encodeCbor);
}

function schemaTransform(
  converter: SchemaConverter,
  variables: VariableRecord,
  topicConfig: unknown,
  report: ReportProblem,
): Transform {
  const context = {
    emitAlert: ({ severity, message }: { severity?: string; message?: unknown }) =>
      report({ severity: severity === "error" ? "error" : "warning", message: String(message) }),
  };
  return (event, batch, row) => {
    const converted = converter.converter(
      event.message,
      Object.assign(event, { topicConfig }),
      variables,
      context,
    );
    if (converted == null) return [];
    return [
      encodeCbor([converted, batch.channelIds[row]!, payloadAt(batch, row)] satisfies Conversion),
    ];
  };
}

function skippingFailures(transform: Transform, report: ReportProblem): Transform {
  let hasFailed = false;
  return (event, batch, row) => {
    try {
      return transform(event, batch, row);
    } catch (error) {
      const message = `Its converter failed on ${event.topic}: ${messageOf(error)}`;
      if (!hasFailed) report({ severity: "error", message });
      hasFailed = true;
      return [];
    }
  };
}
