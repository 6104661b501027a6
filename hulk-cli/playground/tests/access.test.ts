// The page with a keyboard, a screen reader or a phone.

import assert from "node:assert/strict";

import axe from "axe-core";

import { type Visitor, visit } from "./visitor.ts";

const SCREENS = [
    { viewport: { width: 1280, height: 720 }, colorScheme: "light" },
    { viewport: { width: 360, height: 680 }, colorScheme: "dark" },
] as const;

/** Each pane, and some text that it has once it is drawn. */
const PANES = { REPL: "session", Tokens: "keyword", Tree: "call", Types: "String", IR: "world" };

for (const screen of SCREENS) {
    const name = `axe finds nothing serious, ${screen.viewport.width} wide and ${screen.colorScheme}`;
    const steps = async (visitor: Visitor): Promise<void> => {
        await visitor.page.evaluate(axe.source);
        for (const [name, text] of Object.entries(PANES)) {
            await (await visitor.pane(name)).getByText(text).last().waitFor();
            await audit(visitor);
        }
        await visitor.run("let total = 1 in print(totl);");
        await visitor.button("Share").click();
        await visitor.button("1 error").click();
        await audit(visitor);
        await visitor.button("Examples").click();
        await audit(visitor);
    };
    visit(name, steps, screen);
}

visit("the keyboard reaches every control, and gets out of the editor", async ({ page }) => {
    const reached = [];
    for (let step = 0; step < 13; step++) {
        await page.keyboard.press("Escape");
        await page.keyboard.press("Tab");
        reached.push(
            await page.evaluate("document.activeElement.id || document.activeElement.ariaLabel"),
        );
    }
    const header = ["examples", "open", "save", "share", "theme"];
    const editor = ["name", "format", "run", "Program", "dialect", "float"];
    assert.deepEqual(reached, [...header, ...editor, "splitter", "output-tab"]);
    await page.keyboard.press("ArrowLeft");
    await page.getByRole("tabpanel", { name: "IR" }).waitFor();
});

async function audit({ page }: Visitor): Promise<void> {
    const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
    const serious = violations.filter(
        ({ impact }) => impact === "serious" || impact === "critical",
    );
    const places = serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    assert.deepEqual(places, []);
    assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
}
