import type { PanelDefinition } from "../ui/panel-definition";
import { callService } from "./call-service/definition";
import { diagnosticDetail, diagnosticSummary } from "./diagnostics/definition";
import { gauge } from "./gauge/definition";
import { image } from "./image/definition";
import { indicator } from "./indicator/definition";
import { log } from "./log/definition";
import { map } from "./map/definition";
import { parameters } from "./parameters/definition";
import { plot } from "./plot/definition";
import { publish } from "./publish/definition";
import { rawMessages } from "./raw-messages/definition";
import { sourceInfo } from "./source-info/definition";
import { stateTransitions } from "./state-transitions/definition";
import { table } from "./table/definition";
import { teleop } from "./teleop/definition";
import { threeD } from "./three-d/definition";
import { topicGraph } from "./topic-graph/definition";
import { variableSlider } from "./variable-slider/definition";

export const BUILT_IN_PANELS: readonly PanelDefinition[] = [
  threeD,
  image,
  map,
  plot,
  log,
  rawMessages,
  stateTransitions,
  table,
  diagnosticSummary,
  diagnosticDetail,
  gauge,
  indicator,
  variableSlider,
  sourceInfo,
  publish,
  callService,
  parameters,
  teleop,
  topicGraph,
];
