// Runs every case of the corpus on the page's WebAssembly, against its snapshot.

import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import { WORKSPACE } from "../build/paths.ts";
import type { Files } from "../page/core/protocol.ts";
import { connect } from "./direct.ts";
import { visit } from "./visitor.ts";

const CORPUS = join(WORKSPACE, "corpus");

/** The browser's smaller limits. Only the error of one of them may take a snapshot's place. */
const LIMITS = [
    { error: /^! SYNTAX ERROR: .* nested more than 256 levels/m, reason: "it nests too deep" },
    { error: /^! SEMANTIC ERROR: The expansion of macro /m, reason: "its macro goes too deep" },
    { error: /^! RUNTIME ERROR: .* more than 512 MiB/m, reason: "it takes too much memory" },
];

/** More than this share of cases, and a limit is too small or wrongly applied. */
const MOST_LIMITED = 0.015;

visit("every case of the corpus shows what its snapshot has", async ({ page }) => {
    const ask = await connect(page);
    const paths = readdirSync(CORPUS, { recursive: true, encoding: "utf8" })
        .filter((path) => /\.(hulk|loose|repl)$/.test(path))
        .sort();
    const [failures, limited] = [new Set<string>(), new Set<string>()];
    for (const path of paths) {
        for (const optimize of [true, false]) {
            const question = { name: basename(path), optimize, files: filesOf(path) };
            const shown = await ask("record", question).catch(String);
            if (shown === snapshot(path)) continue;
            const limit = LIMITS.find(({ error }) => error.test(shown));
            if (limit) limited.add(`${path} needs the native limits: ${limit.reason}`);
            else failures.add(`${path} shows:\n${shown}`);
        }
    }
    console.log([`${paths.length} cases, with and without optimisation`, ...limited].join("\n"));
    assert.equal(failures.size, 0, [...failures].join("\n"));
    assert.ok(limited.size < MOST_LIMITED * paths.length);
});

/** A case, and the files that it loads. */
function filesOf(path: string): Files {
    const folder = join(CORPUS, dirname(path));
    const loads = readFileSync(join(CORPUS, path), "utf8").matchAll(
        /^\s*:l\w* +["']?([^"'\r\n]+)/gm,
    );
    const names = [basename(path), ...Array.from(loads, ([, name = ""]) => name)];
    const present = names.filter((name) => existsSync(join(folder, name)));
    return Object.fromEntries(present.map((name) => [name, [...readFileSync(join(folder, name))]]));
}

function snapshot(path: string): string {
    const text = readFileSync(join(CORPUS, path.replace(/\w+$/, "snap")), "utf8");
    return `${text.slice(text.indexOf("--- output")).replaceAll("\r\n", "\n").trimEnd()}\n`;
}
