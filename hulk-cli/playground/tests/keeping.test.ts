// Drafts, links, examples and files: nothing that a visitor wrote is lost.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { ADDRESS } from "./browser.ts";
import { Visitor, visit } from "./visitor.ts";

const MINE = 'print("mine");';

visit("a draft and its choices survive a reload, and come back in a new tab", async (visitor) => {
    await visitor.write("print(1 / 3);");
    await visitor.page.getByLabel("Width").selectOption("64");
    await visitor.page.reload();
    assert.equal(await visitor.run(), "0.3333333333333333\n");
    assert.equal(await (await newTab(visitor, ADDRESS)).text(), "print(1 / 3);");
});

visit(
    "a link brings the program and its choices, runs nothing, and spares the draft",
    async (visitor) => {
        const shared = 'print("año 😀 #&" @ 1 / 3);';
        await visitor.write(shared);
        await visitor.page.getByLabel("Width").selectOption("64");
        const link = await share(visitor);
        assert.equal(visitor.page.url(), link);
        await visitor.write(MINE);

        const guest = await newTab(visitor, link);
        assert.equal(await guest.text(), shared);
        assert.equal(await guest.result(), "");
        assert.equal(await guest.run(), "año 😀 #&0.3333333333333333\n");
        await guest.write("print(2);");
        await guest.page.waitForURL(ADDRESS);
        await guest.page.reload();
        assert.equal(await guest.run(), "2\n");

        assert.equal(await (await newTab(visitor, ADDRESS)).text(), MINE);
        await visitor.page.goto(link);
        await visitor.button("Back to my draft").click();
        assert.equal(await visitor.text(), MINE);
    },
);

visit("a damaged link gets a message, and the draft", async (visitor) => {
    const link = await share(visitor);
    await visitor.write(MINE);
    const damaged = [
        link.slice(0, -3),
        `${link}&float=7`,
        `${ADDRESS}#program=%%%`,
        `${ADDRESS}#x`,
    ];
    for (const address of damaged) {
        const guest = await newTab(visitor, address);
        await guest.page.getByText("This link is damaged").waitFor();
        assert.equal(await guest.text(), MINE);
    }
});

visit("an example leaves the draft in the menu, as does a second tab", async (visitor) => {
    await visitor.write(MINE);
    const other = await newTab(visitor, ADDRESS);
    await other.write("print(2);");
    await visitor.write("print(3);");
    await visitor.button("Examples").click();
    await visitor.page.getByRole("button", { name: /^Hanoi/ }).click();
    assert.match(await visitor.run(), /move/i);
    for (const [position, text] of ["print(3);", "print(2);"].entries()) {
        await visitor.button("Examples").click();
        await visitor.page
            .getByRole("button", { name: /^hello.hulk/ })
            .nth(position)
            .click();
        assert.equal(await visitor.text(), text);
    }
    await visitor.button("Examples").click();
    await visitor.button("Programs").click();
    assert.match(await visitor.run(), /^Hello/);
});

visit("Save keeps the encoding and the line ends that Open found", async (visitor) => {
    const text = 'print("año");\r\n';
    for (const buffer of [Buffer.from(text, "latin1"), Buffer.from(`\ufeff${text}`, "utf16le")]) {
        await visitor.write("");
        await open(visitor, "año.hulk", buffer);
        await visitor.editor.getByText("año").waitFor();
        const saving = visitor.page.waitForEvent("download");
        await visitor.button("Save").click();
        assert.deepEqual(readFileSync(await (await saving).path()), buffer);
    }
    await open(visitor, "picture.hulk", Buffer.from([0x89, 0x50, 0, 0, 1]));
    await visitor.page.getByText("Cannot open 'picture.hulk'. The file is not text").waitFor();
    assert.equal(await visitor.run(), "año\n");
});

async function share(visitor: Visitor): Promise<string> {
    await visitor.button("Share").click();
    return visitor.page.getByLabel("Link").inputValue();
}

async function newTab({ page }: Visitor, address: string): Promise<Visitor> {
    const visitor = new Visitor(await page.context().newPage());
    await visitor.page.goto(address);
    await visitor.editor.getByText("print").first().waitFor();
    return visitor;
}

async function open(visitor: Visitor, name: string, buffer: Buffer): Promise<void> {
    const choosing = visitor.page.waitForEvent("filechooser");
    await visitor.button("Open").click();
    await (await choosing).setFiles({ name, mimeType: "text/plain", buffer });
}
