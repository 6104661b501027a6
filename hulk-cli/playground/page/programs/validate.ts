// Checks on what comes from a link or from storage, which may hold anything.

import { type Choices, DIALECTS, type Program, WIDTHS } from "../core/protocol.ts";

const LONGEST_NAME = 100;

export const DEFAULT_NAME = "program.hulk";

/** The program that `value` stands for, if it is one. */
export function toProgram(value: unknown): Program | undefined {
    const { name, text, choices } = fields(value);
    const { float, dialect } = fields(choices);
    const valid: Choices = {};
    const width = WIDTHS.find((known) => known === float);
    const variant = DIALECTS.find((known) => known === dialect);
    if (width) valid.float = width;
    if (variant) valid.dialect = variant;
    if (typeof name !== "string" || typeof text !== "string") return undefined;
    if (valid.float !== float || valid.dialect !== dialect) return undefined;
    return { name: toName(name), text, choices: valid };
}

/** `text` as the name of a file. */
export function toName(text: string): string {
    return (
        text
            .replace(/\p{Cc}/gu, "")
            .trim()
            .slice(0, LONGEST_NAME) || DEFAULT_NAME
    );
}

export function fields(value: unknown): Partial<Record<string, unknown>> {
    return typeof value === "object" && value !== null ? value : {};
}
