// Lets a test ask the page's own module and worker directly, with no editor in between.

import { join } from "node:path";

import { build } from "esbuild";
import type { Page } from "playwright-core";

import { PLAYGROUND } from "../build/paths.ts";
import type { Answer, Kind, Question } from "../page/core/protocol.ts";

export type Ask = <K extends Kind>(kind: K, question: Question<K>) => Promise<Answer<K>>;

const SCRIPT = `
    import { Core, compile } from "./page/core/core.ts";
    const core = new Core(compile(document.getElementById("module").text));
    window.ask = (request) => core.ask(...JSON.parse(request));
`;

/** A way to ask a worker of `page`. A crash is a failure, with its errors as the message. */
export async function connect(page: Page): Promise<Ask> {
    const options = { bundle: true, write: false, absWorkingDir: PLAYGROUND } as const;
    const worker = await build({ ...options, entryPoints: [join("page", "core", "worker.ts")] });
    const { outputFiles } = await build({
        ...options,
        stdin: { contents: SCRIPT, resolveDir: PLAYGROUND },
        define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0]?.text) },
    });
    await page.evaluate(outputFiles[0]?.text ?? "");
    return (...request) => page.evaluate(`ask(${JSON.stringify(JSON.stringify(request))})`);
}
