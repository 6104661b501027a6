// The Tokens pane: a row for each line of the program, and in it a chip for each token.

import type { Core } from "../core/core.ts";
import type { Color, OrErrors, Program, Range } from "../core/protocol.ts";
import { byId, counted, make } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import type { Stage } from "./stage.ts";

const TOKENS_SHOWN = 5_000;

export class TokensPane implements Stage<Color[]> {
    private readonly list = byId("tokens-list", HTMLElement);
    private chips: { range: Range; element: HTMLElement }[] = [];
    private selected = -1;

    constructor(
        private readonly core: Core,
        private readonly editor: Editor,
    ) {
        this.list.addEventListener("keydown", (event) => {
            const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
            if (!step || !this.chips[this.selected + step]) return;
            event.preventDefault();
            this.choose(this.selected + step, { scroll: true });
        });
    }

    ask(program: Program): Promise<OrErrors<Color[]>> {
        return this.core.ask("tokens", { program });
    }

    show(tokens: Color[], { text }: Program): void {
        const rows = new Map<number, HTMLElement>();
        let [line, passed] = [1, 0];
        this.chips = tokens.slice(0, TOKENS_SHOWN).map(([range, kind], index) => {
            line += text.slice(passed, range[0]).split("\n").length - 1;
            passed = range[0];
            const spelling = make("code", `is-${kind}`, text.slice(...range));
            const element = make("span", "chip", spelling, make("small", "", kind));
            element.addEventListener("click", () => {
                this.choose(index, { scroll: true });
            });
            const row = rows.get(line) ?? make("div", "chips");
            rows.set(line, row);
            row.append(element);
            return { range, element };
        });
        this.selected = -1;
        this.list.replaceChildren();
        for (const [line, row] of rows) this.list.append(make("span", "line", String(line)), row);
        const part = tokens.length > TOKENS_SHOWN ? `The first ${TOKENS_SHOWN} of ` : "";
        byId("tokens-count", HTMLElement).textContent = part + counted(tokens.length, "token");
    }

    select([from, to]: Range): void {
        this.choose(this.chips.findLastIndex(({ range }) => range[0] <= from && to <= range[1]));
    }

    private choose(index: number, options?: { scroll: boolean }): void {
        this.chips[this.selected]?.element.classList.remove("selected");
        this.selected = index;
        const chip = this.chips[index];
        chip?.element.classList.add("selected");
        chip?.element.scrollIntoView({ block: "nearest" });
        this.editor.mark(chip?.range, options);
    }
}
