// The grammars, run by VS Code's own tokenizer, agree with the lexers.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { OnigScanner, OnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry, parseRawGrammar } from "vscode-textmate";

import { EXTENSION, corpus, hulk } from "./hulk";

/** For each class of `hulk dump tokens`, the scopes that show it. */
const SCOPES: Record<string, RegExp> = {
  keyword: /^(keyword\.(control|other)|storage|constant\.language)\./,
  name: /^(variable|entity|support)\./,
  number: /^constant\.numeric\./,
  string: /^string\./,
  operator: /^keyword\.operator\./,
  punctuation: /^punctuation\./,
};

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(
    () => ({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
  ),
  loadGrammar: (scope) => {
    const path = join(EXTENSION, "languages", `${scope.replace("source.", "")}.grammar.json`);
    return Promise.resolve(parseRawGrammar(readFileSync(path, "utf8"), path));
  },
});

interface Piece {
  /** `line:column`, as `hulk` counts them. */
  place: string;
  text: string;
  /** The innermost. */
  scope: string;
}

/** What the grammar of `language` makes of `text`, but for the white space. */
async function pieces(language: string, text: string): Promise<Piece[]> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  let state = INITIAL;
  return text.split("\n").flatMap((line, index) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const all = tokens.map(({ startIndex, endIndex, scopes }) => ({
      place: [index + 1, Array.from(line.slice(0, startIndex)).length + 1].join(":"),
      text: line.slice(startIndex, endIndex),
      scope: scopes.at(-1) ?? "",
    }));
    return all.filter((piece) => piece.text.trim() !== "");
  });
}

/** Asserts that the first piece of `text` that is `part` has the scope that `expected` starts. */
async function assertScope(text: string, part: string, expected: string): Promise<void> {
  const scope = (await pieces("hulk", text)).find((piece) => piece.text === part)?.scope;
  assert.ok(scope?.startsWith(expected), `in ${text}, ${part} is ${String(scope)}`);
}

for (const language of ["hulk", "loose"]) {
  test(`each token of the corpus's ${language} programs has the colour of its class`, async () => {
    const isOwn = (text: string): boolean => language === "loose" || !text.includes("=loose");
    const programs = corpus(`.${language}`).filter((text) => isOwn(text) && !text.startsWith("#!"));
    const text = programs.join("\n");
    const coloured = new Map((await pieces(language, text)).map((piece) => [piece.place, piece]));
    const tokens = hulk(["dump", "tokens", "--dialect", language, "-"], text).trimEnd().split("\n");
    assert.ok(tokens.length > 1000, "the corpus was found");

    for (const token of tokens) {
      const [place = "", kind = "", spelling] = token.split(/ +/);
      const piece = coloured.get(place);
      const fits = piece !== undefined && SCOPES[kind]?.test(piece.scope) === true;
      const isWhole = kind === "string" || piece?.text === spelling;
      assert.ok(fits && isWhole, `${token} is coloured as ${JSON.stringify(piece)}`);
      coloured.delete(place);
    }
    const isNoToken = ({ scope }: Piece): boolean => /^(comment|string|constant\.char)/.test(scope);
    assert.deepEqual([...coloured.values()].filter((piece) => !isNoToken(piece)), []);
  });
}

test("a name is coloured by its place", async () => {
  await assertScope("type Año(x) inherits Base(x) {}", "Año", "entity.name.type");
  await assertScope("new Point(1, 2)", "Point", "entity.name.type");
  await assertScope("let n: Number = 1", "Number", "entity.name.type");
  await assertScope("n := count", "count", "variable.other");
  await assertScope("function área(r) => r", "área", "entity.name.function");
  await assertScope("self.x", "self", "variable.language");
  await assertScope("iféliz + 1", "iféliz", "variable.other");
});

test("a mistake in a string stays on its line", async () => {
  await assertScope(String.raw`"a\qb"`, String.raw`\q`, "invalid");
  await assertScope('print("open);\nlet', "let", "storage");
});

test("a first line for the system is a comment", async () => {
  await assertScope("#!/usr/bin/env hulk\n1", "#!/usr/bin/env hulk", "comment");
});
