import { conform } from "../../../engine/codecs/encode/conform";
import { templateOf } from "../../../engine/codecs/encode/template";
import { parseJson } from "../../../engine/codecs/json/parse";
import { messageOf } from "../../../engine/problem";
import type { ValueType } from "../../../extensions-sdk/api";

export type Checked = { message: unknown; fault?: undefined } | { fault: string };

export function checkRequest(text: string, type: ValueType | undefined): Checked {
  try {
    const message = parseJson(text);
    conform(message, type ?? { kind: "struct", name: "", fields: [], open: true }, true);
    return { message };
  } catch (error) {
    return {
      fault: `${error instanceof SyntaxError ? "This is not JSON: " : ""}${messageOf(error)}`,
    };
  }
}

export const templateText = (type: ValueType | undefined) =>
  JSON.stringify(type ? templateOf(type) : {}, undefined, 2);
