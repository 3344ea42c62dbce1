import { sightline } from "../../cli/testing/run";

/** A line for each command, flag and choice that `--help` shows. */
export async function commandLineSurface(path = []) {
  const { stdout } = await sightline([...path, "--help"]);
  const name = ["sightline", ...path].join(" ");
  const [own, commands = ""] = stdout.split("\nCommands:\n");
  const operands =
    /^Usage: .*/
      .exec(own)[0]
      .replace(/\[--[^\]]*\]/g, "")
      .match(/[<[](?!options|command)[^<>[\] ]+[>\]]/g) ?? [];

  const flags = own
    .split(/\n(?= {2}-)/)
    .slice(1)
    .flatMap((entry) => {
      const [spelling] = entry.trim().split(/ {2,}|\n/);
      const value = / [<[]/.test(spelling) ? " VALUE" : "";
      const choices =
        /\(choices:([^)]*)/
          .exec(entry)?.[1]
          .split("default:")[0]
          .match(/(?<=")\w+(?=")/g) ?? [];
      return [
        ...spelling.match(/(?<![\w<[-])--?[\w-]+/g).map((flag) => flag + value),
        ...choices.map((choice) => `${/--[\w-]+/.exec(spelling)[0]} ${choice}`),
      ];
    });
  const lines = [[name, ...operands].join(" "), ...flags.map((flag) => `${name} ${flag}`)];
  for (const command of commands.match(/(?<=^ {2})(?!help)[a-z-]+/gm) ?? [])
    lines.push(...(await commandLineSurface([...path, command])));
  return lines.filter((line) => !/ (-h|--help)$/.test(line));
}
