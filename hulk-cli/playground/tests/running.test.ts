// Run and Stop, and programs that try the page's patience.

import assert from "node:assert/strict";

import { visit } from "./visitor.ts";

const SUM = "function sum(n) => if (n == 0) 0 else 1 + sum(n - 1);";
const RUNAWAY = "function forever(n) => 1 + forever(n + 1);\nprint(forever(0));";

visit("a new visitor runs the first program, by button and by key", async (visitor) => {
    assert.equal(await visitor.run(), "Hello, world!\n");
    await visitor.write("print(6 * 7);");
    await visitor.page.keyboard.press("Control+Enter");
    assert.equal(await visitor.result(), "42\n");
    assert.equal(await visitor.text(), "print(6 * 7);");
});

visit("output comes before the end, and Stop ends an endless loop", async (visitor) => {
    await visitor.write('{ print("one"); print("two"); while (true) 0; }');
    await visitor.button("Run").click();
    await visitor.output.getByText("two").waitFor();
    await visitor.button("Stop").click();
    assert.equal(await visitor.result(), "one\ntwo\n");
    assert.ok(await visitor.button("Stop").isDisabled());
    assert.equal(await visitor.run("print(1);"), "1\n");
});

visit("Run takes the place of a program that is still running", async (visitor) => {
    await visitor.write('while (true) print("old");');
    await visitor.button("Run").click();
    await visitor.output.getByText("old").first().waitFor();
    assert.equal(await visitor.run('print("new");'), "new\n");
});

visit("endless printing is capped, and Stop ends it", async (visitor) => {
    await visitor.write('while (true) print("again");');
    await visitor.button("Run").click();
    await visitor.output.getByText(/lines left out/).waitFor();
    await visitor.button("Stop").click();
    assert.equal((await visitor.result()).match(/again/g)?.length, 10_100);
});

visit("long output keeps its start and its end, and counts the rest", async (visitor) => {
    const shown = await visitor.run("for (i in range(0, 30000)) print(i);");
    assert.match(shown, /^0\n1\n.*\n9999\n19,900 lines left out29900\n.*\n29999\n$/s);
});

visit("markup in a program, its output and its errors stays text", async (visitor) => {
    const markup = "<img src=x onerror=alert(1)>";
    assert.equal(await visitor.run(`print("${markup}");`), `${markup}\n`);
    for (const name of ["Tokens", "Tree", "IR"]) {
        await (await visitor.pane(name)).getByText("<img src=x").last().waitFor();
    }
    assert.ok((await visitor.run(`print(-"${markup}");`)).includes(markup));
    assert.equal(await visitor.page.locator("img[src]").count(), 0);
});

visit("an error looks as in a terminal, and a click goes to its place", async (visitor) => {
    const shown = await visitor.run('print("😀");\nprint("😀" @ [1][3]);');
    assert.match(shown, /^😀\n! RUNTIME ERROR: Index 3 .*\n --> hello.hulk:2:\d+\n {2}\|\n2 \| /u);
    const column = Number(/:2:(\d+)/.exec(shown)?.[1]);
    await visitor.output.getByText("RUNTIME ERROR").click();
    await visitor.page.keyboard.type("§");
    assert.equal(Array.from((await visitor.text()).split("\n")[1] ?? "")[column - 1], "§");
});

visit("recursion goes as deep as in hulk, and a runaway gets its usual error", async (visitor) => {
    assert.equal(await visitor.run(`${SUM} print(sum(199000));`), "199000\n");
    const shown = await visitor.run(RUNAWAY);
    assert.match(shown, /^! RUNTIME ERROR: Stack overflow in function 'forever'.\n --> .*:1:28/);
    assert.equal(await visitor.run("print(1);"), "1\n");
});

visit("so does a runaway in a browser that has only one stack", async (visitor) => {
    await visitor.page.addInitScript(`{
        const Original = Blob;
        window.Blob = function (parts, options) {
            const isWorker = options?.type === "text/javascript";
            return new Original(isWorker ? ["delete WebAssembly.promising;", ...parts] : parts, options);
        };
    }`);
    await visitor.page.reload();
    assert.equal(await visitor.run(`${SUM} print(sum(1000));`), "1000\n");
    assert.match(await visitor.run(`${SUM} print(sum(199000));`), /overflow in function 'sum'/);
    assert.match(await visitor.run(RUNAWAY), /Stack overflow in function 'forever'.\n --> /);
});

visit("nesting runs up to its limit, and past it gets its usual error", async (visitor) => {
    const nested = (levels: number): string =>
        `let c = rand() < 2 in ${"if (c) {".repeat(levels)}print(1);${"} else 0;".repeat(levels)}`;
    assert.equal(await visitor.run(nested(250)), "1\n");
    assert.match(await visitor.run(nested(2000)), /^! SYNTAX ERROR: .* more than 256 levels deep/);
    const endless = "def more(x) => 1 + more(x);\nprint(more(1));";
    assert.match(await visitor.run(endless), /^! SEMANTIC ERROR: .* 'more' does not end/);
});

visit("running out of memory is an error, and the page goes on", async (visitor) => {
    const shown = await visitor.run('let s = "x" in while (true) s := s @ s;');
    assert.match(shown, /^! RUNTIME ERROR: Out of memory: the program needs more than 512 MiB/);
    assert.equal(await visitor.run("print(1);"), "1\n");
});

visit("the menus overrule a comment, and otherwise show what it chose", async (visitor) => {
    const width = visitor.page.getByLabel("Width");
    assert.equal(await visitor.run("// hulk: float=64\nprint(1 / 3);"), "0.3333333333333333\n");
    await width.locator("option:checked", { hasText: "64" }).waitFor({ state: "attached" });
    await width.selectOption("32");
    assert.equal(await visitor.run(), "0.33333334\n");
    await visitor.page.getByLabel("Dialect").selectOption("loose");
    assert.equal(await visitor.run("print true + 1;"), "2\n");
    await visitor.button("No errors").waitFor();
});

visit("rand differs from run to run, unless a comment gives its seed", async (visitor) => {
    const program = "print(rand() @@ rand() @@ rand());";
    assert.notEqual(await visitor.run(program), await visitor.run());
    assert.equal(await visitor.run(`// hulk: seed=1\n${program}`), await visitor.run());
});
