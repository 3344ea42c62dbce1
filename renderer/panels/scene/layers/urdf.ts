import { messageOf } from "../../../../engine/problem";
import { textOf } from "../../../../engine/util/bytes";
import { recordOf } from "../../../../engine/util/values";
import type { MessageEvent, SettingsTreeNode } from "../../../../extensions-sdk/api";
import type { Figure } from "../drawing/drawing";
import { resolveAddress } from "../drawing/models";
import { addressOfFile } from "../file-address";
import type { LayerHost } from "../layer";
import { text } from "../messages/fields";
import { findInput, topicsOf, type Input, type Kind } from "../messages/schemas";
import { poseJoints, readJointStates, readUrdf, type Robot } from "../messages/urdf";
import { choice, nameField, paint, readStyle, styleFields, words } from "../style";
import { FigureLayer } from "./figure-layer";

const STYLE = {
  sourceType: choice("Source", {
    url: "Address",
    filePath: "File",
    topic: "Topic",
    param: "Parameter",
  }),
  url: words("Address"),
  filePath: words("File"),
  topic: words("Topic"),
  parameter: words("Parameter", "/robot_description"),
  controlMode: choice("Posed by", { transforms: "Transforms", jointStates: "Joint states" }),
  jointStatesTopic: words("Joint states", "/joint_states"),
  framePrefix: words("Frame prefix"),
  displayMode: choice("Shapes", { auto: "Automatic", visual: "Visual", collision: "Collision" }),
  fallbackColor: paint("Default colour", "#d8dce4"),
};
const TEXT_KINDS: Kind[] = ["urdf", "text"];

/** A robot, from its own topic or from wherever the settings say. */
export class UrdfLayer extends FigureLayer {
  readonly #ownTopic: Input | undefined;
  readonly #positions = new Map<string, number>();
  #style = readStyle(STYLE, {});
  #xml = "";
  #address = "";
  #robot: Robot | undefined;

  constructor(host: LayerHost, ownTopic?: Input) {
    super(host);
    this.#ownTopic = ownTopic;
  }

  needs() {
    const { sourceType, topic, jointStatesTopic } = this.#style;
    const { inputs } = this.host;
    const description =
      this.#ownTopic ?? (sourceType === "topic" ? findInput(inputs, topic, TEXT_KINDS) : undefined);
    return [description, findInput(inputs, jointStatesTopic, ["joints"])].filter(
      (input) => input !== undefined,
    );
  }

  receive({ message }: MessageEvent, kind: Kind): void {
    if (kind === "joints") {
      for (const [name, position] of readJointStates(message)) this.#positions.set(name, position);
      this.#pose();
    } else if (text(message, "data") !== this.#xml) this.#describe(text(message, "data"));
  }

  /** The description holds for all time. */
  reset(): void {
    this.#positions.clear();
    this.#pose();
  }

  restyle(): void {
    const before = this.#style;
    this.#style = readStyle(STYLE, this.#settings());
    const { sourceType, url, filePath, topic } = this.#style;
    const file = filePath.startsWith("/") ? addressOfFile(filePath) : filePath;
    const address = sourceType === "url" ? url : sourceType === "filePath" ? file : "";
    const isSameSource =
      address === this.#address && sourceType === before.sourceType && topic === before.topic;
    this.#address = address;
    // The panel puts a parameter's value beside the settings.
    this.#describe(
      sourceType === "param"
        ? text(this.host.settings, "parameterValue")
        : isSameSource
          ? this.#xml
          : "",
    );
    if (address && !isSameSource) void this.#fetch(address);
  }

  settingsNode(): SettingsTreeNode {
    const { sourceType: source, topic, jointStatesTopic } = this.#style;
    const { inputs } = this.host;
    const shown = {
      sourceType: !this.#ownTopic,
      url: source === "url",
      filePath: source === "filePath",
      topic: source === "topic" && !this.#ownTopic,
      parameter: source === "param",
    };
    const fields = styleFields(STYLE, this.#settings(), shown);
    fields.topic &&= nameField("Topic", topic, topicsOf(inputs, TEXT_KINDS), "None");
    fields.jointStatesTopic = nameField(
      "Joint states",
      jointStatesTopic,
      topicsOf(inputs, ["joints"]),
      "None",
    );
    return { fields };
  }

  override dispose(): void {
    this.#address = "";
    this.host.tree.setSkeleton(this, undefined);
    super.dispose();
  }

  protected figures(): Figure[] {
    return [...(this.#robot?.links ?? [])]
      .filter(([, primitives]) => primitives.length > 0)
      .map(([link, primitives]) => {
        const joint = this.#robot?.joints.find(({ child }) => child === link)?.name;
        const details = () => ({ link, joint, position: this.#positions.get(joint ?? "") });
        return { pose: this.host.poseOf(link), primitives, details };
      });
  }

  #settings(): unknown {
    return { ...recordOf(this.host.settings), ...(this.#ownTopic && { sourceType: "topic" }) };
  }

  async #fetch(address: string): Promise<void> {
    try {
      const { data } = await this.host.api.fetchAsset(address);
      if (address === this.#address) this.#describe(textOf(data));
    } catch (error) {
      if (address === this.#address) this.host.report("description", messageOf(error));
    }
  }

  #describe(xml: string): void {
    this.#xml = xml;
    this.#robot = undefined;
    try {
      if (xml)
        this.#robot = readUrdf(xml, {
          ...this.#style,
          resolve: (name) => resolveAddress(name, this.#address),
        });
      this.host.report("description", undefined);
    } catch (error) {
      this.host.report("description", messageOf(error));
    }
    this.#pose();
    this.host.redraw();
  }

  #pose(): void {
    const links = this.#robot && poseJoints(this.#robot.joints, this.#positions);
    this.host.tree.setSkeleton(
      this,
      links && { links, overrides: this.#style.controlMode === "jointStates" },
    );
  }
}
