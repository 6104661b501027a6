// The order in which the program is looked for.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, relative } from "node:path";
import { after, test } from "node:test";

import { type Places, locate } from "../src/locate";

const root = mkdtempSync(join(tmpdir(), "hulk-"));
after(() => {
  rmSync(root, { recursive: true });
});

/** A new folder with a program called `hulk` in it. */
function folderWithHulk(name: string): string {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "hulk"), "", { mode: 0o755 });
  return folder;
}

const installed = folderWithHulk("installed");
const places = {
  setting: "",
  bundle: folderWithHulk("bundle"),
  searchPath: [join(root, "absent"), installed].join(delimiter),
  home: folderWithHulk("home"),
  workspace: folderWithHulk("workspace"),
};

function folderFound(changes: Partial<Places>): string {
  return join(locate({ ...places, ...changes }), "..");
}

test("the setting comes first, then the bundle, then PATH", () => {
  assert.equal(folderFound({ setting: join(places.home, "hulk") }), places.home);
  assert.equal(folderFound({}), places.bundle);
  assert.equal(folderFound({ bundle: root }), installed);
});

test("the setting may be a name on PATH, or a path from home or from the workspace", () => {
  assert.equal(folderFound({ setting: "hulk" }), installed);
  assert.equal(folderFound({ setting: "~/hulk" }), places.home);
  assert.equal(folderFound({ setting: "./hulk" }), places.workspace);
});

test("a wrong setting is reported, and not passed over", () => {
  assert.throws(() => folderFound({ setting: installed }), /'hulk.path' names .* Correct it/);
});

test("nothing is found from the current folder or an untrusted workspace", () => {
  const searchPath = relative(".", installed);
  assert.throws(() => folderFound({ bundle: root, searchPath }), /Install the \.vsix/);
  assert.throws(() => folderFound({ setting: "./hulk", workspace: undefined }), /no such program/);
});
