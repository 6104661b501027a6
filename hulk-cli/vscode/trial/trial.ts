// Uses the extension as a student would. `cargo xtask vscode trial` runs this.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type TestContext, test } from "node:test";

import { Editor } from "./editor";

const [packages = "", vsix = ""] = process.argv.slice(2);

const TERMINAL = ".xterm-rows";
const NOTIFICATION = ".notification-list-item-message";
const ERROR_MARK = ".squiggly-error";

const CIRCLES = `type Circle(radius) {
    radius = radius;
    area() => PI * self.radius ^ 2;
}

// The areas of three circles.
for (size in range(1, 4))
    print("Area:" @@ new Circle(size).area());
`;

/** A name that means something to a shell, to VS Code and to `hulk`'s own options. */
const AWKWARD = "-awkward $(echo x >ran) `a` 'b' \"c\"; ñ.hulk";

const FILES = {
  "circles.hulk": CIRCLES,
  "mistake.hulk": "function twice(n) => 2*n;\nprint(twise(21));\n",
  "closures.loose": "let add := a -> b -> a + b;\nprint add(70)(7);\nprint absent;\n",
  [AWKWARD]: "print(111 * 5);\nwhile (true) 0;",
  "variable ${env:HOME}.hulk": "print(111 * 6);",
};

/** Where pictures of the window go. */
function picture(name: string): string {
  return join(dirname(vsix), `${name}.png`);
}

/** Runs `steps` in order in a new editor, and keeps a picture of each one that fails. */
async function tryOut(
  context: TestContext,
  setup: { files: Record<string, string>; isTrusted: boolean },
  steps: Record<string, (editor: Editor) => Promise<void>>,
): Promise<void> {
  const editor = await Editor.start({ packages, vsix, ...setup });
  context.after(() => editor.close());
  for (const [name, step] of Object.entries(steps)) {
    await context.test(name, () =>
      step(editor).catch(async (error: unknown) => {
        await editor.page.screenshot({ path: picture(`failed ${name}`) });
        await editor.page.keyboard.press("Escape");
        throw error;
      }),
    );
  }
}

async function pressRun(editor: Editor): Promise<void> {
  await editor.page.locator(".editor-actions .codicon-play").click();
}

test("in a trusted folder", (context) =>
  tryOut(context, { files: FILES, isTrusted: true }, {
    async "colours and inferred types"(editor) {
      await editor.openWindow("circles.hulk", "folder");
      await editor.sees(editor.code(), /radius:\sNumber/);
      await editor.seesColours(["type", "Circle", "Area:", "three"]);
    },
    async "the Run button"(editor) {
      await pressRun(editor);
      await editor.sees(TERMINAL, /Area:\s28\.274334/);
      await editor.page.keyboard.press("Control+B");
      await editor.page.locator(".explorer-item").first().waitFor({ state: "hidden" });
      await editor.page.screenshot({ path: picture("vscode") });
      await editor.page.keyboard.press("Control+B");
    },
    async "a diagnostic"(editor) {
      await editor.open("mistake.hulk");
      await editor.page.locator(ERROR_MARK).waitFor();
      await editor.page.keyboard.press("F8");
      await editor.sees(".marker-widget", "'twise'");
      await editor.page.keyboard.press("Escape");
    },
    async "a quick fix"(editor) {
      await editor.goTo("2:8");
      await editor.page.keyboard.press("Control+.");
      await editor.sees(".action-widget", "twice");
      await editor.page.keyboard.press("Enter");
      await editor.page.locator(ERROR_MARK).waitFor({ state: "detached" });
    },
    async "a rename"(editor) {
      await editor.goTo("1:11");
      await editor.page.keyboard.press("F2");
      await editor.page.locator(".rename-input:focus").fill("double");
      await editor.page.keyboard.press("Enter");
      await editor.sees(editor.code(), "print(double(21))");
    },
    async formatting(editor) {
      await editor.command("Format Document");
      await editor.sees(editor.code(), /2\s\*\sn/);
    },
    async "Run saves first"(editor) {
      await editor.page.keyboard.press("Control+F5");
      await editor.sees(TERMINAL, /^42/);
      const saved = readFileSync(join(editor.workspace, "mistake.hulk"), "utf8");
      assert.equal(saved, "function double(n) => 2 * n;\nprint(double(21));\n");
    },
    async "a stage beside the file, which follows a comment being toggled"(editor) {
      await editor.command("HULK: Show Tokens, Tree, Types or IR");
      await editor.choose("Tokens");
      await editor.sees(editor.code(1), /^1:1\s+keyword\s+function/);
      await editor.goTo("1:1");
      await editor.page.keyboard.press("Control+/");
      await editor.sees(editor.code(1), /^2:1\s+name\s+print/);
      await editor.page.keyboard.press("Control+Z");
      await editor.command("View: Close Editors in Other Groups");
    },
    async "Run with any file name, in place of an endless run"(editor) {
      await editor.open("awkward");
      await pressRun(editor);
      await editor.sees(TERMINAL, "555");
      assert.ok(!existsSync(join(editor.workspace, "ran")));
      await editor.open("variable");
      await pressRun(editor);
      await editor.sees(TERMINAL, "666");
    },
    async "brackets and indentation"(editor) {
      await editor.goTo("1:99");
      await editor.page.keyboard.type("\ntype T {\nm() =>\n1;\nn = 2;", { delay: 50 });
      await editor.page.keyboard.press("Control+S");
      await editor.page.locator(".tab.active:not(.dirty)").waitFor();
      const saved = readFileSync(join(editor.workspace, "variable ${env:HOME}.hulk"), "utf8");
      assert.equal(saved, "print(111 * 6);\ntype T {\n    m() =>\n        1;\n    n = 2;\n}");
    },
    async "Loose, and its REPL"(editor) {
      await editor.open("closures.loose");
      await editor.page.locator(ERROR_MARK).waitFor();
      await editor.seesColours(["print", "absent", "70"]);
      await editor.command("HULK: Open REPL");
      await editor.sees(TERMINAL, /:help\sfor\shelp/);
      await editor.page.keyboard.type("true + 87\n");
      await editor.sees(TERMINAL, "88");
    },
    async "Run with no folder open"(editor) {
      await editor.openWindow("circles.hulk", "file");
      await pressRun(editor);
      await editor.sees(TERMINAL, /Area:\s28\.274334/);
    },
  }));

const MISLED = { ...FILES, ".vscode/settings.json": '{ "hulk.path": "/nowhere/hulk" }' };

test("with a wrong setting in a trusted folder", (context) =>
  tryOut(context, { files: MISLED, isTrusted: true }, {
    async "a message says what to do"(editor) {
      await editor.openWindow("circles.hulk", "folder");
      await editor.sees(NOTIFICATION, "'hulk.path' names '/nowhere/hulk'");
    },
  }));

test("with the same setting in an untrusted folder", (context) =>
  tryOut(context, { files: MISLED, isTrusted: false }, {
    async "the bundled server runs"(editor) {
      await editor.openWindow("mistake.hulk", "folder");
      await editor.sees(".statusbar", "Restricted Mode");
      await editor.page.locator(ERROR_MARK).waitFor();
    },
  }));
