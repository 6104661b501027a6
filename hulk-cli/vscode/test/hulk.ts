// The real `hulk` and the corpus, which the tests hold the extension to.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** The extension's folder. Tests run from `out/test`. */
export const EXTENSION = join(__dirname, "..", "..");

const ROOT = join(EXTENSION, "..", "..");

/** What `hulk` prints, given `input`. It must succeed. */
export function hulk(commandLine: string[], input: string): string {
  const program = process.env.HULK ?? join(ROOT, "target", "debug", "hulk");
  return execFileSync(program, commandLine, { input, encoding: "utf8", maxBuffer: Infinity });
}

/** The text of each corpus program that has this ending, is plain UTF-8 and succeeds. */
export function corpus(ending: string): string[] {
  const folder = join(ROOT, "corpus");
  const read = (path: string): string => readFileSync(join(folder, path), "utf8");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(ending))
    .filter((path) => /exit status 0\s*$/.test(read(`${path.slice(0, -ending.length)}.snap`)))
    .map((path) => read(path).replace(/\r\n?/g, "\n"))
    .filter((text) => !/[\0\uFEFF\uFFFD]/.test(text));
}
