export { assetFolder } from "./server/asset-folder";
export type * from "./server/options";
export { TelemetryServer } from "./server/server";
