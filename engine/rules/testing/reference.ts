import fc from "fast-check";

/** Random events. Only /a and /b have `x`, so that rules can rule the other topics out. */
export const events = fc
  .array(fc.tuple(fc.nat(2), fc.constantFrom("/a", "/a", "/b", "/b", "/c", "/d"), fc.nat(2)), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  })
  .map((list) => {
    let ts = 1;
    return list.map(([gap, topic, x]) => {
      const hasX = topic < "/c";
      const type = hasX
        ? { msgtype: "demo/X", definition: "string pad\nint32 x" }
        : { msgtype: "demo/Y", definition: "int32 y" };
      return { ts: (ts += gap), topic, ...type, msg: hasX ? { pad: topic, x } : { y: x } };
    });
  });

const node = (kind, parts) => fc.record({ kind: fc.constant(kind), ...parts });

/** Random trees of matchers. */
export const { conditions } = fc.letrec((tie) => {
  const some = (minLength, maxLength) => fc.array(tie("conditions"), { minLength, maxLength });
  const d = fc.nat(5);
  const optional = fc.option(d, { nil: undefined });
  return {
    conditions: fc.oneof(
      { maxDepth: 3, depthSize: "small", depthIdentifier: "condition" },
      fc.oneof(
        node("topic", { topic: fc.constantFrom("/a", "/b", "/c") }),
        node("x", { x: fc.nat(2) }),
        node("set", {}),
        node("same", {}),
      ),
      node("and", { of: some(2, 2) }),
      node("or", { of: some(2, 2) }),
      node("not", { of: some(1, 1) }),
      node("sustained", { of: some(2, 2), d }),
      node("repeated", { of: some(1, 1), times: fc.integer({ min: 2, max: 3 }), d }),
      node("throttle", { of: some(1, 1), d }),
      node("debounce", { of: some(1, 1), d }),
      node("any_order", { of: some(2, 3), d: optional }),
      { weight: 2, arbitrary: node("sequential", { of: some(2, 3), d: optional }) },
      { weight: 2, arbitrary: node("timeout", { of: some(2, 3), d }) },
    ),
  };
});

export function spell({ kind, topic, x, of = [], times, d }) {
  const parts = of.map(spell);
  if (kind === "topic") return `(topic == '${topic}')`;
  if (kind === "x") return `(msg.x == ${x})`;
  if (kind === "set") return "set_value('v', msg.x)";
  if (kind === "same") return "(msg.x == get_value('v'))";
  if (kind === "not") return `(not ${parts[0]})`;
  if (kind === "and" || kind === "or") return `(${parts.join(` ${kind} `)})`;
  return `${kind}(${[...parts, times, d].filter((each) => each !== undefined).join(", ")})`;
}

/** `[ts, topic, values]` of each hit, from every event decoded whole and every attempt kept apart. */
export function referenceHits(condition, list) {
  const evaluate = start(condition);
  return list.flatMap((event) => {
    const scope = {};
    return evaluate(event, scope) ? [[event.ts, event.topic, scope]] : [];
  });
}

const same = (a, b) => a.v === b.v;

/** Gives `(event, scope) => true | false | null`, which writes to `scope`. */
function start({ kind, topic, x, of = [], times, d = Infinity }) {
  const [first, second] = of.map(start);
  const history = [];
  switch (kind) {
    case "topic":
      return (event) => event.topic === topic;
    case "x":
      return ({ msg }) => ("x" in msg ? msg.x === x : null);
    case "set":
      return ({ msg }, scope) => ("x" in msg ? ((scope.v = msg.x), true) : null);
    case "same":
      return ({ msg }, scope) => ("x" in msg && "v" in scope ? msg.x === scope.v : null);
    case "and":
      return (event, scope) => first(event, scope) && second(event, scope);
    case "or":
      return (event, scope) => first(event, scope) || second(event, scope);
    case "not":
      return (event, scope) => {
        const value = first(event, scope);
        return value === null ? null : !value;
      };
    case "sustained":
      return (event, scope) => {
        if (!first(event, scope)) return false;
        history.push(second(event, scope) ? event.ts : undefined);
        const run = history.slice(history.lastIndexOf(undefined) + 1);
        return run.filter((ts) => ts - run[0] > d).length === 1;
      };
    case "repeated": {
      const reached = (all) => all.filter((ts) => all.at(-1) - ts <= d).length >= times;
      return (event, scope) => {
        if (!first(event, scope)) return false;
        history.push(event.ts);
        return reached(history) && !reached(history.slice(0, -1));
      };
    }
    case "throttle":
    case "debounce":
      return (event, scope) => {
        if (!first(event, scope)) return false;
        const fires = history.every((ts) => event.ts - ts >= d);
        if (fires || kind === "debounce") history.push(event.ts);
        return fires;
      };
    case "any_order":
      return startAnyOrder(of, d);
    default:
      return startSequence(kind, of, d);
  }
}

function startAnyOrder(of, d) {
  let slots = of.map((condition) => ({ test: start(condition) }));
  const kept = {};
  const reset = () => (slots = slots.map((slot, at) => (slot.ts ? { test: start(of[at]) } : slot)));
  return (event, scope) => {
    if (slots.some(({ ts }) => event.ts - ts > d)) reset();
    for (const slot of slots.filter(({ ts }) => !ts)) {
      const before = { ...scope, ...kept };
      const after = { ...before };
      if (!slot.test(event, after)) continue;
      slot.ts = event.ts;
      if (!same(before, after)) Object.assign(kept, after);
    }
    if (!slots.every(({ ts }) => ts)) return false;
    reset();
    Object.assign(scope, kept);
    return true;
  };
}

function startSequence(kind, of, d) {
  let opener = start(of[0]);
  let open = [];
  return (event, scope) => {
    const values = { ...scope };
    const begins = opener(event, values);
    const expired = open.find(({ ts }) => event.ts - ts > d);
    open = open.filter(({ ts }) => event.ts - ts <= d);
    for (const attempt of open) {
      const next = { ...scope, ...attempt.values };
      if (!attempt.test(event, next)) continue;
      const condition = of[++attempt.step];
      Object.assign(attempt, { before: attempt.values, values: next });
      attempt.test = condition && start(condition);
    }
    const done = open.filter(({ test }) => !test);
    open = open.filter(({ test }) => test);
    if (kind === "sequential") {
      const ended = done.flatMap((attempt) => [attempt.before, attempt.values]);
      open = open.filter((attempt) => !ended.some((each) => same(each, attempt.values)));
    }
    if (done.length > 0 && open.length === 0) opener = start(of[0]);
    const isBarred =
      kind === "sequential" ? done.length > 0 : open.some(({ first }) => same(first, values));
    if (begins && !isBarred) {
      open.push({ ts: event.ts, step: 1, test: start(of[1]), values, first: values });
    }
    const fired = kind === "sequential" ? done[0] : expired;
    Object.assign(scope, fired?.values);
    return fired !== undefined;
  };
}
