// Each snippet, left as it is inserted, is a program.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { EXTENSION, hulk } from "./hulk";

const file = readFileSync(join(EXTENSION, "languages", "hulk.snippets.json"), "utf8");
const snippets = JSON.parse(file) as Record<string, { body: string | string[] }>;

for (const [name, { body }] of Object.entries(snippets)) {
  test(`the snippet "${name}" passes the checker`, () => {
    const text = [body].flat().join("\n");
    assert.equal(hulk(["check", "-"], text.replace(/\$\{\d:([^}]*)\}|\$\d/g, "$1")), "");
  });
}
