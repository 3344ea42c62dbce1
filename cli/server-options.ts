import { InvalidArgumentError, type Command } from "commander";

import { collect } from "./selection";

export interface ListenOptions {
  readonly host: string;
  readonly port: number;
  readonly allowOrigin?: string[];
}

/** The options of every command that is a WebSocket server. */
export function addListenOptions(command: Command): Command {
  return command
    .option("--host <address>", "to listen on", "127.0.0.1")
    .option("--port <number>", "to listen on; 0 takes a free one", parsePort, 8765)
    .option("--allow-origin <origin>", "let this web page connect (repeatable)", collect);
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 0xffff) return Number(text);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}
