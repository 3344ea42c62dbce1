import { once } from "node:events";
import { createServer } from "node:http";

import { onTestFinished } from "vitest";

/** Serves `bytes` by ranges, and gives the URL. `intercept` can answer first, by returning true. */
export async function serve(bytes, intercept = () => false) {
  const server = createServer(async (request, response) => {
    const [start, end] = /(\d+)-(\d+)/.exec(request.headers.range)?.slice(1).map(Number) ?? [];
    if (await intercept(response, start, end)) return;
    response.writeHead(206, { "content-range": `bytes ${start}-${end}/${bytes.length}` });
    response.end(bytes.subarray(start, end + 1));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/my%20run.mcap?token=secret`;
}
