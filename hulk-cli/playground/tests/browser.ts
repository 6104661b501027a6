// Opens the built page in a real Chromium, from `file://`.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";

import { type Browser, chromium } from "playwright-core";

import { PAGE } from "../build/paths.ts";

export const ADDRESS = pathToFileURL(PAGE).href;

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

/** Starts the browser that `CHROMIUM` names, or else the first on the `PATH`. */
export function launch(): Promise<Browser> {
    const folders = (process.env.PATH ?? "").split(delimiter);
    const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
    const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
    if (!executablePath) throw new Error("install Chromium, or set CHROMIUM to its path");
    const args = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];
    return chromium.launch({ executablePath, args });
}
