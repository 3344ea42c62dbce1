import { getField } from "../../util/values";

/** An integer with fewer digits is exact as a double. Python writes NaN and Infinity bare. */
const MAY_NEED_CARE = /(?:^|[:,[])\s*-?(?:\d{16}|NaN|Infinity)/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:\d[\d.eE+-]*|NaN|Infinity)/g;
const NON_FINITE = /^-?(?:NaN|Infinity)$/;
const LONG_INTEGER = /^-?\d{16,20}$/;
/** The key under which a token that `JSON.parse` would spoil gets past it. */
const WRAPPER = "\u0000number";

/** Integers that a double cannot hold become `bigint`s. */
export function parseJson(text: string): unknown {
  if (!MAY_NEED_CARE.test(text)) return JSON.parse(text);
  const wrapped = text.replace(TOKEN, (token) =>
    NON_FINITE.test(token) || isBigInteger(token) ? JSON.stringify({ [WRAPPER]: token }) : token,
  );
  return JSON.parse(wrapped, (_key, value: unknown) => {
    const token = getField(value, WRAPPER);
    if (typeof token !== "string") return value;
    return LONG_INTEGER.test(token) ? BigInt(token) : Number(token);
  });
}

function isBigInteger(token: string): boolean {
  if (!LONG_INTEGER.test(token) || Number.isSafeInteger(Number(token))) return false;
  return BigInt(token) >= -(2n ** 63n) && BigInt(token) < 2n ** 64n;
}
