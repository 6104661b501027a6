// The editor's answers, the stages and the REPL.

import assert from "node:assert/strict";

import type { Locator } from "playwright-core";

import { type Visitor, visit } from "./visitor.ts";

visit("an error is found as it is typed, and its fix mends it", async (visitor) => {
    await visitor.write('let total = "é😀" in print(totl);');
    await visitor.button("1 error").click();
    assert.equal(await visitor.editor.locator(".cm-lintRange-error").textContent(), "totl");
    await visitor.page.getByRole("button", { name: /total/ }).last().click();
    assert.equal(await visitor.text(), 'let total = "é😀" in print(total);');
    await visitor.button("No errors").waitFor();
});

visit("names have colours, types under the pointer, and completion", async (visitor) => {
    await visitor.write("function double(n) => n * 2;\n");
    await visitor.editor.locator(".is-function", { hasText: "double" }).hover();
    await visitor.page.getByText("function double(n: Number): Number").waitFor();
    await visitor.page.keyboard.type("dou");
    await visitor.page.getByRole("option", { name: /^double/ }).click();
    assert.equal(await visitor.text(), "function double(n) => n * 2;\ndouble");
});

visit("Format tidies a program, and leaves one with a syntax error alone", async (visitor) => {
    await visitor.write("print( 1+2 ) ;");
    await visitor.button("Format").click();
    await visitor.editor.getByText("print(1 + 2);").waitFor();
    await visitor.write("print( 1+ ) ;");
    await visitor.button("Format").click();
    await visitor.output.getByText("SYNTAX ERROR").waitFor();
    assert.equal(await visitor.text(), "print( 1+ ) ;");
});

visit("Tokens, Types and IR follow the program, or say what stops them", async (visitor) => {
    await visitor.write("function half(n) => n / 2; print(half(rand()));");
    const tokens = await visitor.pane("Tokens");
    await tokens.getByText("/", { exact: true }).click();
    assert.equal(await marked(visitor), "/");
    await (await visitor.pane("Types")).getByText("half(n: Number): Number").waitFor();
    const ir = await visitor.pane("IR");
    await ir.getByText("half").first().waitFor();
    await ir.getByLabel("Optimised").check();
    await ir.getByText("0.5").first().waitFor();
    await visitor.write("print(1 + true);");
    await ir.getByText("SEMANTIC ERROR").waitFor();
});

visit("the tree marks a node's text, follows the cursor, folds and pans", async (visitor) => {
    const { page } = visitor;
    const node = (name: string): Locator => page.getByRole("treeitem", { name, exact: true });
    await visitor.write('print("ñ" @ 1 + 2 * 3);');
    await visitor.pane("Tree");
    await node("*").click();
    assert.equal(await marked(visitor), "2 * 3");

    await page.keyboard.press("ArrowUp");
    assert.equal(await marked(visitor), "1 + 2 * 3");
    await page.keyboard.press("Enter");
    assert.equal(await node("*").count(), 0);

    await visitor.editor.getByText("3", { exact: true }).click({ position: { x: 1, y: 5 } });
    await page.getByRole("treeitem", { name: "number 3", selected: true }).waitFor();

    const before = await node("*").boundingBox();
    await node("*").hover();
    await page.mouse.down();
    assert.ok(before);
    await page.mouse.move(before.x + before.width / 2 + 50, before.y + before.height / 2);
    await page.mouse.up();
    const after = await node("*").boundingBox();
    assert.ok(after && Math.abs(after.x - before.x - 50) < 2);
});

visit("the REPL keeps declarations, gathers lines, and loads the program", async (visitor) => {
    const repl = await visitor.pane("REPL");
    assert.equal(await enter(visitor, "function square(x) => x * x;"), "");
    assert.equal(await enter(visitor, "square(3) +"), "");
    assert.equal(await enter(visitor, "1"), "10\n");
    assert.match(await enter(visitor, "square(true)"), /SEMANTIC ERROR/);
    assert.equal(await enter(visitor, ":load hello.hulk"), "Hello, world!\n");
    assert.equal(await enter(visitor, 'greet("REPL")'), "Hello, REPL!\n");
    await visitor.page.keyboard.press("ArrowUp");
    assert.equal(await repl.getByLabel("REPL entry").textContent(), 'greet("REPL")');
});

visit("the REPL's session outlives Stop and a runaway", async (visitor) => {
    const repl = await visitor.pane("REPL");
    await enter(visitor, "let lucky = rand();");
    const lucky = await enter(visitor, "lucky");
    assert.match(lucky, /^0\.\d+\n$/);
    await visitor.page.keyboard.insertText('{ lucky := 2; print("in"); while (true) 0; }');
    await visitor.page.keyboard.press("Enter");
    await repl.locator(".printed", { hasText: "in" }).waitFor();
    await visitor.button("Stop").click();
    await repl.getByText("Stopped.").waitFor();
    assert.equal(await enter(visitor, "lucky"), lucky);
    await enter(visitor, "function f(n) => 1 + f(n + 1);");
    assert.match(await enter(visitor, "f(0)"), /Stack overflow in function 'f'/);
    assert.equal(await enter(visitor, "lucky"), lucky);
});

async function marked({ editor }: Visitor): Promise<string> {
    return (await editor.locator(".is-marked").allTextContents()).join("");
}

/** Gives the REPL a line, and gives what that shows. */
async function enter({ page }: Visitor, line: string): Promise<string> {
    await page.getByLabel("REPL entry").focus();
    await page.keyboard.insertText(line);
    await page.keyboard.press("Enter");
    await page.locator("#repl-prompt:not([data-flow=running])").waitFor();
    const shown = page.locator(".entry").last().locator(":scope > :not(.echo)");
    return (await shown.allTextContents()).join("");
}
