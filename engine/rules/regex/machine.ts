import type { CharacterTest } from "./characters";
import type { Anchor, Part, Repeat } from "./parse";

/** Whether the rest of the pattern matches from this position. */
type Step = (at: number) => boolean;

const MOST_STEPS = 20_000_000;
const NEWLINE = 10;

export class OutOfSteps extends Error {}

/**
 * A backtracking matcher that counts its steps. A native `RegExp` cannot be interrupted, and the
 * linear-time libraries lack Python's look-arounds and back-references.
 */
export class Machine {
  readonly #start: Step;
  /** Where each group starts and ends; -1 while it has not matched. */
  readonly #bounds: Int32Array;
  #codes: number[] = [];
  #steps = 0;

  constructor(pattern: Part, groupCount: number) {
    this.#bounds = new Int32Array(2 * (1 + groupCount));
    this.#start = this.#compile({ kind: "group", index: 0, body: pattern }, () => true);
  }

  /** The text of each group of the first match. */
  search(text: string): (string | null)[] | undefined {
    const codes: number[] = [];
    for (const character of text) codes.push(character.codePointAt(0)!);
    this.#codes = codes;
    this.#steps = 0;
    this.#bounds.fill(-1);
    for (let at = 0; at <= codes.length; at++) {
      if (!this.#start(at)) continue;
      return Array.from({ length: this.#bounds.length / 2 }, (_, index) => this.#groupText(index));
    }
    return undefined;
  }

  #compile(part: Part, next: Step): Step {
    switch (part.kind) {
      case "character":
        return (at) => this.#accepts(part.test, at) && next(at + 1);
      case "sequence":
        return part.parts.reduceRight((rest, each) => this.#compile(each, rest), next);
      case "choice": {
        const options = part.parts.map((each) => this.#compile(each, next));
        return (at) => this.#count() && options.some((option) => option(at));
      }
      case "group":
        return this.#group(part.index, part.body, next);
      case "repeat":
        return part.body.kind === "character"
          ? this.#repeatCharacter(part, part.body.test, next)
          : this.#repeat(part, next);
      case "atomic": {
        let end = 0;
        const body = this.#compile(part.body, (at) => (end = at) >= 0);
        return this.#undoing((at) => body(at) && next(end));
      }
      case "look": {
        const { back, wanted } = part;
        const body = this.#compile(part.body, () => true);
        return this.#undoing((at) => (at >= back && body(at - back)) === wanted && next(at));
      }
      case "anchor":
        return (at) => this.#isAt(part.anchor, at) && next(at);
      case "boundary": {
        const isWord = (at: number) => at >= 0 && this.#accepts(part.isWord, at);
        return (at) => (isWord(at - 1) !== isWord(at)) === part.wanted && next(at);
      }
      case "reference":
        return this.#reference(part.index, part.ignoreCase, next);
      case "if": {
        const [yes, no] = [this.#compile(part.yes, next), this.#compile(part.no, next)];
        return (at) => (this.#bounds[2 * part.index]! >= 0 ? yes(at) : no(at));
      }
    }
  }

  #group(index: number, inner: Part, next: Step): Step {
    const bounds = this.#bounds;
    let opened = -1;
    const body = this.#compile(inner, (at) => {
      const start = bounds[2 * index]!;
      const end = bounds[2 * index + 1]!;
      bounds[2 * index] = opened;
      bounds[2 * index + 1] = at;
      if (next(at)) return true;
      bounds[2 * index] = start;
      bounds[2 * index + 1] = end;
      return false;
    });
    return (at) => {
      const before = opened;
      opened = at;
      if (body(at)) return true;
      opened = before;
      return false;
    };
  }

  /** Loops rather than recurses, so that `.*` can cross a text of any length. */
  #repeatCharacter({ min, max, lazy }: Repeat, test: CharacterTest, next: Step): Step {
    return (at) => {
      let count = 0;
      const first = lazy ? min : max;
      while (count < first && this.#accepts(test, at + count)) count++;
      while (count >= min && this.#count()) {
        if (next(at + count)) return true;
        if (lazy && (count === max || !this.#accepts(test, at + count))) return false;
        count += lazy ? 1 : -1;
      }
      return false;
    };
  }

  #repeat({ body: inner, min, max, lazy }: Repeat, next: Step): Step {
    let round = { count: 0, start: -1 };
    const attempt = (at: number, count: number, previousStart: number): boolean => {
      this.#count();
      if (lazy && count >= min && next(at)) return true;
      // A round that matched nothing is the last.
      if (count < min || (count < max && at !== previousStart)) {
        const before = round;
        round = { count: count + 1, start: count < min ? -1 : at };
        if (body(at)) return true;
        round = before;
      }
      return !lazy && count >= min && next(at);
    };
    const body = this.#compile(inner, (at) => attempt(at, round.count, round.start));
    return (at) => attempt(at, 0, -1);
  }

  #reference(index: number, ignoreCase: boolean, next: Step): Step {
    const fold = (code: number) => (ignoreCase ? String.fromCodePoint(code).toLowerCase() : code);
    return (at) => {
      const [start, end] = this.#boundsOf(index);
      for (let offset = 0; offset < end - start; offset++) {
        const wanted = fold(this.#codes[start + offset]!);
        if (!this.#accepts((code) => fold(code) === wanted, at + offset)) return false;
      }
      return start >= 0 && next(at + end - start);
    };
  }

  /** For parts that are not backtracked into, and so cannot take back their own groups. */
  #undoing(step: Step): Step {
    return (at) => {
      const before = [...this.#bounds];
      if (step(at)) return true;
      this.#bounds.set(before);
      return false;
    };
  }

  #isAt(anchor: Anchor, at: number): boolean {
    const codes = this.#codes;
    if (anchor === "start") return at === 0;
    if (anchor === "line-start") return at === 0 || codes[at - 1] === NEWLINE;
    if (at === codes.length) return true;
    if (anchor === "end" || codes[at] !== NEWLINE) return false;
    return anchor === "line-end" || at === codes.length - 1;
  }

  #accepts(test: CharacterTest, at: number): boolean {
    return this.#count() && at < this.#codes.length && test(this.#codes[at]!);
  }

  #count(): boolean {
    if (++this.#steps > MOST_STEPS) throw new OutOfSteps();
    return true;
  }

  #boundsOf(index: number): [number, number] {
    return [this.#bounds[2 * index]!, this.#bounds[2 * index + 1]!];
  }

  #groupText(index: number): string | null {
    const [start, end] = this.#boundsOf(index);
    const characters = this.#codes.slice(start, end).map((code) => String.fromCodePoint(code));
    return start < 0 ? null : characters.join("");
  }
}
