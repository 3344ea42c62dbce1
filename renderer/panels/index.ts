import type { PanelDefinition } from "../ui/panel-definition";
import { image } from "./image/definition";
import { callService } from "./call-service/definition";
import { parameters } from "./parameters/definition";
import { plot } from "./plot/definition";
import { publish } from "./publish/definition";
import { rawMessages } from "./raw-messages/definition";
import { threeD } from "./three-d/definition";
import { teleop } from "./teleop/definition";
import { topicGraph } from "./topic-graph/definition";

export const BUILT_IN_PANELS: readonly PanelDefinition[] = [
  threeD,
  image,
  plot,
  rawMessages,
  publish,
  callService,
  parameters,
  teleop,
  topicGraph,
];
