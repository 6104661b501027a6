// What the panes of the compiler's stages share: each follows the program while it is in view.

import { errorsOf } from "../core/core.ts";
import type { OrErrors, Program, Range } from "../core/protocol.ts";
import { byId, coalesced, make } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import { renderErrors } from "./errors.ts";

/** How long typing must pause before a stage is shown again. */
const PAUSE_MILLISECONDS = 200;

/** What is particular to one stage. */
export interface Stage<Value> {
    ask(program: Program): Promise<OrErrors<Value>>;
    show(value: Value, program: Program): void;
    /** Follows the editor's selection. */
    select?(range: Range): void;
}

/** Keeps the pane `id` showing `stage`. The result brings it up to date, if it is in view. */
export function follow<Value>(id: string, stage: Stage<Value>, editor: Editor): () => void {
    const pane = byId(id, HTMLElement);
    const content = byId(`${id}-content`, HTMLElement);
    const blocked = pane.appendChild(make("div", "blocked terminal"));
    blocked.tabIndex = 0;
    blocked.hidden = true;
    /** The program that the pane shows, unless it has changed since. */
    let shown: Program | undefined;
    let wanted: Program | undefined;

    const refresh = coalesced(async () => {
        if (pane.hidden || shown) return;
        const program = (wanted = editor.program);
        const answer = await stage.ask(program).catch((it: unknown) => ({ errors: errorsOf(it) }));
        if (program !== wanted) return;
        shown = program;
        content.hidden = "errors" in answer;
        blocked.hidden = !content.hidden;
        if ("errors" in answer) {
            const reason = make("p", "aside", "The program does not get as far as this stage.");
            blocked.replaceChildren(reason, ...renderErrors(answer.errors ?? "", editor));
        } else {
            stage.show(answer.value, program);
        }
    });
    const outdate = (): void => {
        shown = wanted = undefined;
    };

    let pause: ReturnType<typeof setTimeout> | undefined;
    editor.on("edit", () => {
        outdate();
        clearTimeout(pause);
        pause = setTimeout(refresh, PAUSE_MILLISECONDS);
    });
    editor.on("load", () => {
        outdate();
        refresh();
    });
    editor.on("select", (range) => {
        if (shown && !pane.hidden && !content.hidden) stage.select?.(range);
    });
    pane.addEventListener("change", () => {
        outdate();
        refresh();
    });
    return refresh;
}
