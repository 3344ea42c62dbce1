import markers from "./utilities/markers.ts?raw";
import pointClouds from "./utilities/pointClouds.ts?raw";
import quaternions from "./utilities/quaternions.ts?raw";
import readers from "./utilities/readers.ts?raw";
import time from "./utilities/time.ts?raw";
import types from "./utilities/types.ts?raw";
import vectors from "./utilities/vectors.ts?raw";

/** The text of each module that a script can import as `./<name>.ts`. */
export const UTILITY_SOURCES = { types, time, vectors, quaternions, pointClouds, readers, markers };
