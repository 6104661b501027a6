// The notices that the page's libraries, fonts and icons ask to travel with them.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

import { PLAYGROUND, WORKSPACE } from "./paths.ts";

/** Our licence, and that of each package that one of the bundled `files` is in. */
export function collectLicences(files: string[]): string {
    const packages = files.flatMap(
        (file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
    );
    const notices = [...new Set(packages)].sort().map((folder) => {
        return notice(folder.replace(/.*node_modules\//, ""), join(PLAYGROUND, folder));
    });
    return [notice("hulk", WORKSPACE), ...notices].join("");
}

function notice(name: string, folder: string): string {
    const file = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!file) throw new Error(`${name} has no licence file`);
    return `\n=== ${name} ===\n\n${readFileSync(join(folder, file), "utf8")}`;
}
