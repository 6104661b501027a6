// The programs that the visitor has written or changed, kept in the browser's storage.
//
// Each has a key of its own, so nothing that is opened ever takes the place of another.

import type { Program } from "../core/protocol.ts";
import { fields, toProgram } from "./validate.ts";

const DRAFT_PREFIX = "hulk.draft.";
const CURRENT_KEY = "hulk.current";

export interface Draft {
    key: string;
    program: Program;
    /** When it last changed, in milliseconds since 1970. */
    edited: number;
}

export function readDraft(key: string): Draft | undefined {
    const stored = fields(attempt((): unknown => JSON.parse(localStorage.getItem(key) ?? "")));
    const [program, edited] = [toProgram(stored.program), stored.edited];
    return program && typeof edited === "number" ? { key, program, edited } : undefined;
}

/** Every draft, the latest first. */
export function allDrafts(): Draft[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const drafts = keys.filter((key) => key.startsWith(DRAFT_PREFIX)).map(readDraft);
    return drafts.filter((draft) => draft !== undefined).sort((a, b) => b.edited - a.edited);
}

/** Keeps `program` in place of `previous`, if the browser allows it. */
export function writeDraft(program: Program, previous?: Draft): Draft | undefined {
    // If another tab has changed the draft meanwhile, both versions are kept.
    const stored = previous && readDraft(previous.key);
    const isOurs = previous && (!stored || stored.edited === previous.edited);
    const key = isOurs ? previous.key : DRAFT_PREFIX + Math.random().toString(36).slice(2);
    const edited = Date.now();
    return attempt(() => {
        localStorage.setItem(key, JSON.stringify({ program, edited }));
        return { key, program, edited };
    });
}

export function deleteDraft({ key }: Draft): void {
    attempt(() => {
        localStorage.removeItem(key);
    });
}

/** The draft that a new tab opens with. */
export function currentDraft(): Draft | undefined {
    return readDraft(attempt(() => localStorage.getItem(CURRENT_KEY)) ?? "");
}

export function makeCurrent({ key }: Draft): void {
    attempt(() => {
        localStorage.setItem(CURRENT_KEY, key);
    });
}

/** Storage may be full, or forbidden altogether. */
export function attempt<Result>(use: () => Result): Result | undefined {
    try {
        return use();
    } catch {
        return undefined;
    }
}
