// Bounds what a program's printing costs the page.

import type { Shown } from "./protocol.ts";

/** What is shown of the start of the output, and of its end. */
const HEAD = { lines: 10_000, characters: 1_000_000 };
const TAIL = { lines: 100, characters: 10_000 };

const MILLISECONDS_BETWEEN_TAILS = 100;

/** Passes on the start of one run's output at once, and after that only its end, now and then. */
export class Cap {
    private readonly room = { ...HEAD };
    private tail = "";
    private readonly pastHead = { lines: 0, characters: 0 };
    private shownAt = -Infinity;

    constructor(private readonly show: (shown: Shown) => void) {}

    write(text: string): void {
        const head = this.takeRoom(text);
        if (head) this.show({ kind: "output", text: head });
        if (head.length === text.length) return;
        const rest = text.slice(head.length);
        this.pastHead.lines += countLines(rest);
        this.pastHead.characters += rest.length;
        this.tail += rest;
        if (this.tail.length > 4 * TAIL.characters) this.tail = this.tail.slice(-TAIL.characters);
        if (performance.now() - this.shownAt > MILLISECONDS_BETWEEN_TAILS) this.flush();
    }

    /** Shows the end of the output so far. */
    flush(): void {
        if (!this.tail) return;
        const lines = this.tail.slice(-TAIL.characters).split("\n");
        const tail = lines.slice(-TAIL.lines - 1).join("\n");
        const isCut = tail.length < this.pastHead.characters;
        const omitted = this.pastHead.lines - countLines(tail);
        this.show({ kind: "overflow", isCut, omitted, tail });
        this.shownAt = performance.now();
    }

    /** As much of `text` as still fits in the head. */
    private takeRoom(text: string): string {
        const fitting = text.slice(0, this.room.characters);
        let end = 0;
        while (this.room.lines > 0 && end < fitting.length) {
            end = fitting.indexOf("\n", end) + 1 || fitting.length;
            this.room.lines--;
        }
        this.room.characters -= end;
        return text.slice(0, end);
    }
}

function countLines(text: string): number {
    let count = 0;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
    return count;
}
