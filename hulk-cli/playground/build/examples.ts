// Takes the menu's examples from the corpus and the manual, whose own tests run them.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

import type { Example, Examples } from "../page/programs/example.ts";
import { WORKSPACE } from "./paths.ts";

const WELCOME = "hello.hulk";
const MANUAL_PAGES = ["language.md", "loose.md"];

export function collectExamples(): Examples {
    const others = readdirSync(join(WORKSPACE, "corpus"))
        .filter((name) => name.endsWith(".hulk") && name !== WELCOME)
        .sort();
    return {
        showcase: [showcase(WELCOME), ...others.map(showcase)],
        manual: MANUAL_PAGES.flatMap(fromManual),
    };
}

function showcase(name: string): Example {
    // What a result rests on matters to the corpus, and not to a visitor.
    const text = read("corpus", name).replace(/^\/\/ ruling:.*\n/gm, "");
    const comment = /^(?:\/\/.*\n)*/.exec(text)?.[0].replace(/^\/\/( hulk:.*)?/gm, "") ?? "";
    const summary = /^.*?(?=\. |\.?$)/.exec(comment.trim().replace(/\s+/g, " "));
    const words = name.replace(".hulk", "").replaceAll("_", " ");
    const title = words.charAt(0).toUpperCase() + words.slice(1);
    return { title, summary: summary?.[0] ?? "", name, text };
}

/** Each program on a page, under the heading that is above it. */
function fromManual(page: string): Example[] {
    const examples: Example[] = [];
    let [heading, count] = ["", 0];
    const parts = read("docs", page).matchAll(/^#+ ([^\n]*)|^```(\w*)\n(.*?)^```/gms);
    for (const [, newHeading, language, text] of parts) {
        if (newHeading) [heading, count] = [newHeading.replaceAll("`", ""), 0];
        if (text === undefined || (language !== "hulk" && language !== "loose")) continue;
        const isPlain = language === "hulk" || /loose/i.test(heading);
        const topic = isPlain ? heading : `Loose: ${heading.toLowerCase()}`;
        const title = ++count > 1 ? `${topic} ${count}` : topic;
        const name = `${title.toLowerCase().replace(/\W+/g, "_")}.${language}`;
        examples.push({ title, summary: "", name, text });
    }
    return examples;
}

function read(folder: string, name: string): string {
    return readFileSync(join(WORKSPACE, folder, name), "utf8").replaceAll("\r\n", "\n");
}
