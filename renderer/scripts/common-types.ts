// A script can return a common ROS message that no topic of the source has.
import { typeFromText } from "../../engine/codecs/ros/definitions";
import { joinSections, type RosVersion } from "../../engine/codecs/ros/msg-text";
import { bundledLibraries } from "../../engine/formats/schemas/bundled";
import { encodeText } from "../../engine/util/bytes";
import type { TypedTopic } from "./declarations";

/** Those that the text names. */
export async function commonTypesIn(source: string): Promise<TypedTopic[]> {
  return /\bMessage\s*</.test(source) ? await commonTypes((name) => source.includes(name)) : [];
}

export const allCommonTypes = () => commonTypes(() => true);

async function commonTypes(isWanted: (name: string) => boolean): Promise<TypedTopic[]> {
  return [...(await typesOf(1, isWanted)), ...(await typesOf(2, isWanted))];
}

async function typesOf(
  version: RosVersion,
  isWanted: (name: string) => boolean,
): Promise<TypedTopic[]> {
  const library = (await bundledLibraries(version))[0]!;
  const fullName = (name: string) => (version === 2 ? name.replace("/", "/msg/") : name);
  const names = [...library.keys()].filter(
    (name) => name.includes("_msgs/") && isWanted(fullName(name)),
  );
  // One message with a field of each type, so that the library is parsed once.
  const text = joinSections(
    names.map((name, index) => `${name} field${index}`).join("\n"),
    library,
  );
  const { fields } = typeFromText(
    { name: "all/All", encoding: `ros${version}msg`, data: encodeText(text) },
    version,
  );
  return fields.map(({ type }, index) => ({ name: "", schemaName: fullName(names[index]!), type }));
}
