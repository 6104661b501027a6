// What one run shows, put on the page a frame at a time.

import type { Shown } from "../core/protocol.ts";
import { counted, make } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import { renderErrors } from "./errors.ts";

export class Transcript {
    private waiting: Shown[] = [];
    private readonly overflow = make("div");

    /** It writes in `element`, and keeps `scroller` at its end unless the visitor has left that. */
    constructor(
        private readonly element: HTMLElement,
        private readonly scroller: HTMLElement,
        private readonly editor: Editor,
    ) {}

    readonly show = (shown: Shown): void => {
        const last = this.waiting.at(-1);
        if (!last) requestAnimationFrame(this.flush);
        if (last?.kind === "output" && shown.kind === "output") last.text += shown.text;
        else if (last?.kind === "overflow" && shown.kind === "overflow") Object.assign(last, shown);
        else this.waiting.push(shown);
    };

    /** Shows what is waiting for the next frame. */
    readonly flush = (): void => {
        if (this.waiting.length === 0) return;
        const { scrollTop, scrollHeight, clientHeight } = this.scroller;
        for (const shown of this.waiting.splice(0)) this.append(shown);
        if (scrollTop + clientHeight < scrollHeight - 32) return;
        // Errors alone are read from the first; after output, the news is at the end.
        const hasOutput = this.element.querySelector(".printed") !== null;
        if (hasOutput || this.element !== this.scroller) {
            this.scroller.scrollTop = this.scroller.scrollHeight;
        }
    };

    private append(shown: Shown): void {
        if (shown.kind === "overflow") {
            const what = shown.omitted > 0 ? counted(shown.omitted, "line") : "Part of a line";
            const gap = shown.isCut ? [make("div", "gap", `${what} left out`)] : [];
            this.overflow.replaceChildren(...gap, make("div", "printed", shown.tail));
            if (!this.overflow.parentNode) this.element.append(this.overflow);
        } else if (shown.kind === "errors") {
            this.element.append(...renderErrors(shown.text, this.editor));
        } else {
            this.element.append(make("div", "printed", shown.text));
        }
    }
}
