import library from "typescript-library:es2022";

import { connect, type Port } from "../../../engine/rpc/rpc";
import { createCompiler } from "./compiler";

connect(self as unknown as Port, createCompiler(library));
