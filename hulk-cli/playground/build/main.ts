// Builds the page round a WebAssembly module: `npm run build -- MODULE.wasm`.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";

import { collectExamples } from "./examples.ts";
import { collectLicences } from "./licences.ts";
import { PAGE, PLAYGROUND } from "./paths.ts";

/** It must stay easy to send, and quick on a slow line. */
const MOST_BYTES = 3_000_000;

const bundled: string[] = [];

async function bundle(entry: string, constants: Record<string, unknown> = {}): Promise<string> {
    const definitions = Object.entries(constants).map(([name, it]) => [name, JSON.stringify(it)]);
    const { outputFiles, metafile } = await build({
        absWorkingDir: PLAYGROUND,
        entryPoints: [join("page", entry)],
        bundle: true,
        minify: true,
        write: false,
        metafile: true,
        legalComments: "none",
        target: ["chrome123", "firefox121", "safari18"],
        loader: { ".svg": "dataurl", ".woff2": "dataurl" },
        define: Object.fromEntries(definitions) as Record<string, string>,
    });
    bundled.push(...Object.keys(metafile.inputs));
    return outputFiles.map(({ text }) => text).join("");
}

const [module] = process.argv.slice(2);
if (!module) throw new Error("name the WebAssembly module, or run `cargo xtask playground`");

const parts = new Map([
    ["style", await bundle("styles/main.css")],
    [
        "script",
        await bundle("main.ts", {
            WORKER_SOURCE: await bundle("core/worker.ts"),
            EXAMPLES: collectExamples(),
        }),
    ],
    ["module", gzipSync(readFileSync(module), { level: 9 }).toString("base64")],
    ["licences", collectLicences(bundled)],
]);

const template = readFileSync(join(PLAYGROUND, "page", "index.html"), "utf8");
const page = template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => {
    const part = parts.get(name);
    if (part === undefined) throw new Error(`the template names an unknown part, ${name}`);
    if (/<\/?script|<\/style/i.test(part)) throw new Error(`the ${name} would break its element`);
    return part;
});

const bytes = Buffer.byteLength(page);
if (bytes > MOST_BYTES) throw new Error(`the page has ${bytes} bytes, over ${MOST_BYTES}`);
mkdirSync(dirname(PAGE), { recursive: true });
writeFileSync(PAGE, page);
console.log(`${PAGE}: ${(bytes / 1e6).toFixed(2)} MB`);
