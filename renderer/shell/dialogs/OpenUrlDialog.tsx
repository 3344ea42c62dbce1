import { main } from "../../main-process";
import { PromptDialog } from "./PromptDialog";

export function OpenUrlDialog() {
  return (
    <PromptDialog
      title="Open URL"
      label="Address"
      action="Open"
      placeholder="https://example.com/run.mcap"
      note="Only the parts that you look at are downloaded. The server has to support Range requests."
      onSubmit={(url) => {
        if (!/^https?:\/\/./i.test(url))
          throw new Error("The address has to start with http:// or https://");
        void main.open([url]);
      }}
    />
  );
}
