// Finds the `hulk` program. It knows nothing of VS Code, so that it can be tested without it.

import { accessSync, constants, statSync } from "node:fs";
import { basename, delimiter, isAbsolute, join } from "node:path";

/** The places in which the program may be. */
export interface Places {
  /** The value of `hulk.path`. */
  setting: string;
  /** The folder that holds the extension's own copy, if it has one. */
  bundle: string;
  /** The value of `PATH`. */
  searchPath: string;
  /** What `~` stands for. */
  home: string;
  /** What a relative setting starts from. There is none in an untrusted workspace. */
  workspace: string | undefined;
}

/** A reason why `hulk` cannot be used, with what to do about it. */
export class Unavailable extends Error {}

/**
 * The full path of the program in the setting, else of the bundled one, else of the one on `PATH`.
 *
 * The system is never left to search: Windows would start with the workspace's own folder.
 */
export function locate(places: Places): string {
  const setting = places.setting.trim();
  const candidates =
    setting === ""
      ? [join(places.bundle, "hulk"), ...onSearchPath("hulk", places)]
      : meaningsOf(setting, places);
  const found = candidates.flatMap(spellings).find(isProgram);
  if (found !== undefined) {
    return found;
  }
  throw new Unavailable(
    setting === ""
      ? "The 'hulk' program is neither in this extension nor on PATH. " +
          "Install the .vsix for your platform, or put the program's path in 'hulk.path'."
      : `The setting 'hulk.path' names '${setting}', and there is no such program. ` +
          "Correct it, or leave it empty to use the one in this extension.",
  );
}

function meaningsOf(setting: string, places: Places): string[] {
  if (isAbsolute(setting)) {
    return [setting];
  }
  if (basename(setting) === setting) {
    return onSearchPath(setting, places);
  }
  if (/^~[/\\]/.test(setting)) {
    return [join(places.home, setting.slice(2))];
  }
  return places.workspace === undefined ? [] : [join(places.workspace, setting)];
}

function onSearchPath(name: string, places: Places): string[] {
  const folders = places.searchPath.split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name));
}

function spellings(path: string): string[] {
  return process.platform === "win32" ? [`${path}.exe`, path] : [path];
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
