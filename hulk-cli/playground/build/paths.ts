// Where things are.

import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PLAYGROUND = fileURLToPath(new URL("..", import.meta.url));
export const WORKSPACE = join(PLAYGROUND, "..", "..");

/** The one file that is built. */
export const PAGE = join(WORKSPACE, "target", "playground", "index.html");
