import { fromSeconds, toTime } from "../../../engine/time";
import type { MessageEvent, SightlinePanelApi } from "../../../extensions-sdk/api";
import type { Input } from "./messages/schemas";

/** Float64 seconds are coarser than nanoseconds; this keeps a window's last message inside it. */
const ROUNDING = 1e-6;
const FIRST_REACH = 0.5;

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A topic's messages in a span of seconds. It ends early once `signal` is aborted. */
export async function* readSpan(
  api: SightlinePanelApi,
  { topic, convertTo }: Input,
  span: Span,
  signal: AbortSignal,
): AsyncGenerator<MessageEvent, void> {
  const [start, end] = [toTime(fromSeconds(span.start) + 1n), toTime(fromSeconds(span.end))];
  for await (const batch of api.readMessages({ topic, convertTo, start, end })) {
    for (const event of batch) {
      if (signal.aborted) return;
      yield event;
    }
  }
}

export const around = (start: number, end: number): Span => ({
  start: start - ROUNDING,
  end: end + ROUNDING,
});

/** Ever longer spans that lead back from `end` to `start` without gap or overlap. */
export function* spansBack(start: number, end: number): Generator<Span, void> {
  const whole = around(start, end);
  for (
    let until = whole.end, reach = FIRST_REACH;
    until > whole.start;
    until -= reach, reach *= 2
  ) {
    yield { start: Math.max(whole.start, until - reach), end: until };
  }
}
