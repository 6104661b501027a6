// Uses the page as a visitor does: by the names of its controls.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import type { BrowserContextOptions, Locator, Page } from "playwright-core";

import { ADDRESS, launch } from "./browser.ts";

/** No step comes near this. It turns one that hangs into one that fails. */
const PATIENCE_MILLISECONDS = 60_000;

const browser = await launch();
after(() => browser.close());

export class Visitor {
    readonly editor: Locator;
    readonly output: Locator;

    constructor(readonly page: Page) {
        this.editor = page.getByLabel("Program");
        this.output = page.getByLabel("Output");
    }

    button(name: string): Locator {
        return this.page.getByRole("button", { name, exact: true });
    }

    /** Shows a pane, and gives it. */
    async pane(name: string): Promise<Locator> {
        await this.page.getByRole("tab", { name }).click();
        return this.page.getByRole("tabpanel", { name });
    }

    async write(text: string): Promise<void> {
        await this.editor.focus();
        await this.page.keyboard.press("ControlOrMeta+a");
        await this.page.keyboard.insertText(text);
    }

    /** The lines in the editor, if it is short enough for all to be drawn. */
    async text(): Promise<string> {
        return (await this.editor.locator(".cm-line").allTextContents()).join("\n");
    }

    /** Runs `text`, or else what the editor has, and gives all that it shows. */
    async run(text?: string): Promise<string> {
        if (text !== undefined) await this.write(text);
        await this.button("Run").click();
        return this.result();
    }

    async result(): Promise<string> {
        await this.page.locator("#status:not([data-tone=busy])").waitFor();
        return (await this.output.textContent()) ?? "";
    }
}

/** A test on a page that has never been opened. It also fails on any request or uncaught error. */
export function visit(
    name: string,
    steps: (visitor: Visitor) => Promise<void>,
    options: BrowserContextOptions = {},
): void {
    test(name, { timeout: 10 * PATIENCE_MILLISECONDS }, async () => {
        const context = await browser.newContext(options);
        const complaints: string[] = [];
        context.setDefaultTimeout(PATIENCE_MILLISECONDS);
        context.on("weberror", (error) => complaints.push(String(error.error().stack)));
        // A request that the page's own policy refuses shows up only here.
        context.on("console", (message) => {
            if (message.type() === "error") complaints.push(message.text());
        });
        context.on("request", (request) => {
            const url = request.url();
            if (!url.startsWith(ADDRESS) && !/^(blob|data):/.test(url)) complaints.push(url);
        });
        try {
            const page = await context.newPage();
            await page.goto(ADDRESS);
            await steps(new Visitor(page));
            assert.deepEqual(complaints, []);
        } finally {
            await context.close();
        }
    });
}
