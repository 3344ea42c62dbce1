// The oldest bundles take React from the host. In frames, the build makes these React 18, the last
// version with `ReactDOM.render`.
import React from "react";
import ReactDOM from "react-dom";
import ReactDOMClient from "react-dom/client";
import jsxRuntime from "react/jsx-runtime";

export const modules = new Map<string, unknown>([
  ["react", React],
  ["react/jsx-runtime", jsxRuntime],
  ["react-dom", ReactDOM],
  ["reactDom", ReactDOM],
  ["react-dom/client", ReactDOMClient],
]);
