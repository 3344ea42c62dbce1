export type CharacterTest = (code: number) => boolean;

const WORD = String.raw`[\p{L}\p{N}_]`;
const UNICODE_CLASSES = {
  d: String.raw`\p{Nd}`,
  s: String.raw`[\p{White_Space}\x1c-\x1f]`,
  w: WORD,
};
const ASCII_CLASSES = { d: "[0-9]", s: String.raw`[ \t-\r]`, w: "[A-Za-z0-9_]" };

/** For the letter of `\d`, `\s` or `\w`, or its capital: the class in JavaScript's syntax. */
export function shorthandClass(letter: string, ascii: boolean): string {
  const lower = letter.toLowerCase() as "d" | "s" | "w";
  const source = (ascii ? ASCII_CLASSES : UNICODE_CLASSES)[lower];
  return lower === letter ? source : `(?!${source})[^]`;
}

export function codeSource(code: number): string {
  return `\\u{${code.toString(16)}}`;
}

/** The native engine tests one character at a time, where it cannot run away. */
export function characterTest(source: string, ignoreCase = false): CharacterTest {
  const native = new RegExp(`^(?:${source})`, ignoreCase ? "iu" : "u");
  const test: CharacterTest = (code) => native.test(String.fromCodePoint(code));
  const ascii = Array.from({ length: 128 }, (_, code) => test(code));
  return (code) => (code < ascii.length ? ascii[code]! : test(code));
}
