// Apart from the writer, so that the telemetry library's types need no MCAP package.
export const COMPRESSIONS = ["zstd", "lz4", "none"] as const;
export type Compression = (typeof COMPRESSIONS)[number];
