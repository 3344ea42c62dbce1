import type { PanelExtensionContext } from "@foxglove/extension";
import { useEffect, useLayoutEffect, useState } from "react";

export function Panel({ context }: { context: PanelExtensionContext }) {
  const [topic, setTopic] = useState((context.initialState as { topic?: string }).topic ?? "");
  const [topics, setTopics] = useState<string[]>([]);
  const [message, setMessage] = useState<unknown>();

  useLayoutEffect(() => {
    context.watch("topics");
    context.watch("currentFrame");
    context.onRender = (state, done) => {
      setTopics(state.topics?.map(({ name }) => name) ?? []);
      if (state.currentFrame) setMessage(state.currentFrame.at(-1)?.message);
      done();
    };
  }, [context]);

  useEffect(() => {
    context.subscribe([{ topic }]);
    context.saveState({ topic });
  }, [context, topic]);

  return (
    <div className="panel">
      <select aria-label="Topic" value={topic} onChange={(event) => setTopic(event.target.value)}>
        <option value="">Choose a topic</option>
        {topics.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <pre>
        {JSON.stringify(
          message,
          (_key, it: unknown) => (typeof it === "bigint" ? String(it) : it),
          2,
        )}
      </pre>
    </div>
  );
}
