import ReactMarkdown, { type Components } from "react-markdown";

import { main } from "../../main-process";

/** Images would be fetched without being asked for, so they stand as their descriptions. */
const COMPONENTS: Components = {
  img: ({ alt }) => <em>{alt}</em>,
  a: ({ href = "", children }) =>
    /^https?:/.test(href) ? (
      <a
        href={href}
        title={href}
        onClick={(event) => {
          event.preventDefault();
          void main.openLink(href);
        }}
      >
        {children}
      </a>
    ) : (
      children
    ),
};

export default function Markdown({ text }: { readonly text: string }) {
  return (
    <ReactMarkdown components={COMPONENTS} skipHtml>
      {text}
    </ReactMarkdown>
  );
}
