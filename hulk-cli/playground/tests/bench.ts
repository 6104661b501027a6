// Times the page beside a native build: `npm run bench -- PATH/TO/hulk`. It prints Markdown.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

import type { Page } from "playwright-core";

import { PAGE, WORKSPACE } from "../build/paths.ts";
import { ADDRESS, launch } from "./browser.ts";

const PROGRAMS = join(WORKSPACE, "xtask", "bench");
const RUNS = 5;

/** Presses Run, and gives the page's clock at that moment and when the run has ended. */
const RUN = `new Promise((resolve) => {
    const [status, started] = [document.getElementById("status"), performance.now()];
    document.getElementById("run").click();
    const report = () => status.dataset.tone === "busy" || resolve([started, performance.now()]);
    new MutationObserver(report).observe(status, { attributes: true });
})`;

const [native] = process.argv.slice(2);
if (!native) throw new Error("name the native build, or run `cargo xtask playground --bench HULK`");

async function run(page: Page, expected: string): Promise<[started: number, ended: number]> {
    const times = await page.evaluate<[number, number]>(RUN);
    assert.equal((await page.getByLabel("Output").textContent())?.trim(), expected.trim());
    return times;
}

function median(values: number[]): number {
    return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

const browser = await launch();
const openings = [];
for (let count = 0; count < RUNS; count++) {
    // A new page has a profile of its own, so nothing is cached.
    const page = await browser.newPage();
    await page.goto(ADDRESS);
    openings.push((await run(page, "Hello, world!"))[1]);
    await page.close();
}
console.log(`Chromium ${browser.version()}; a file of ${readFileSync(PAGE).length} bytes`);
console.log(`From opening the file to the first output: ${median(openings).toFixed(0)} ms\n`);

console.log("| program | native ms | browser ms | ratio |\n|---|--:|--:|--:|");
const ratios = [];
for (const name of readdirSync(PROGRAMS).filter((name) => name.endsWith(".hulk"))) {
    const path = join(PROGRAMS, name);
    const expected = readFileSync(path.replace(/hulk$/, "expected"), "utf8");
    const page = await browser.newPage();
    await page.goto(ADDRESS);
    await page.locator("input[type=file]").setInputFiles(path);
    await page.waitForFunction(`document.title.startsWith(${JSON.stringify(name)})`);
    const [natively, inBrowser]: [number[], number[]] = [[], []];
    for (let count = 0; count < RUNS; count++) {
        const before = performance.now();
        execFileSync(native, [path]);
        natively.push(performance.now() - before);
        const [started, ended] = await run(page, expected);
        inBrowser.push(ended - started);
    }
    await page.close();
    const ratio = median(inBrowser) / median(natively);
    const times = [natively, inBrowser].map((times) => median(times).toFixed(0)).join(" | ");
    console.log(`| ${name.replace(".hulk", "")} | ${times} | ${ratio.toFixed(1)} |`);
    ratios.push(ratio);
}
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
console.log(`| **geometric mean** | | | **${mean.toFixed(1)}** |`);
await browser.close();
