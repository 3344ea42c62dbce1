import type { RenderState } from "../../extensions-sdk/api";

export interface TopicChoice {
  readonly topic: string;
  readonly convertTo?: string;
  /** As `plainSchemaName` gives it. */
  readonly schema: string;
}

/** `pkg/Type`, from that or `pkg/msg/Type`, `pkg.Type`, `ros.pkg.Type` and `pkg::msg::Type`. */
export function plainSchemaName(schemaName: string): string {
  const parts = schemaName.replace(/^ros\./, "").split(/[./]|::/);
  return `${parts[0]?.replace("foxglove_msgs", "foxglove")}/${parts.at(-1)}`;
}

/** The topics that have one of these schemas, as recorded or through a converter. */
export function topicsWith(
  topics: RenderState["topics"],
  schemas: readonly string[],
): TopicChoice[] {
  return (topics ?? []).flatMap(({ name: topic, schemaName, convertibleTo = [] }) =>
    [undefined, ...convertibleTo]
      .map((convertTo) => ({ topic, convertTo, schema: plainSchemaName(convertTo ?? schemaName) }))
      .filter(({ schema }) => schemas.includes(schema))
      .slice(0, 1),
  );
}
