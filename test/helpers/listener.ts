import { createHash } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:http";

const WEBSOCKET_KEY = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

/** A loopback port that notes every TCP connection, request and UDP packet that reaches it. */
export async function listen() {
  const heard = [];
  const server = createServer((request, response) => {
    heard.push(request.url);
    response.writeHead(200, { "access-control-allow-origin": "*" }).end("hello");
  });
  server.on("connection", () => heard.push("tcp"));
  server.on("upgrade", ({ url, headers }, socket) => {
    heard.push(url);
    const accept = createHash("sha1")
      .update(headers["sec-websocket-key"] + WEBSOCKET_KEY)
      .digest("base64");
    socket.end(
      `HTTP/1.1 101 Switching\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n`,
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const udp = createSocket("udp4").on("message", () => heard.push("udp"));
  await new Promise((bound) => udp.bind(0, "127.0.0.1", bound));
  server.unref();
  udp.unref();
  const host = `127.0.0.1:${server.address().port}`;
  return { heard, host, origin: `http://${host}`, udpHost: `127.0.0.1:${udp.address().port}` };
}
