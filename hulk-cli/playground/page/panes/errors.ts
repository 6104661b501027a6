// Errors as a terminal shows them, with a click that goes to their place.

import { button, make } from "../dom.ts";
import type { Editor, Place } from "../editor/editor.ts";

// eslint-disable-next-line no-control-regex -- a terminal's colours start with this control
const STYLE_CODE = /\x1b\[([\d;]*)m/;

/** A blank line parts one diagnostic from the next. */
const GAP = /(?<=\n)\n/;

/** How a line of source starts, and a line of the marks under it. */
const EXCERPT = /^[\d ]+\|/;

/** The colours that the core's renderer uses, in their plain and bright forms. */
const COLORS = ["", "red", "green", "yellow", "blue", "", "cyan", ""];

/** An element for each diagnostic in `text`. Places in the editor's program lead there. */
export function renderErrors(text: string, editor: Editor): HTMLElement[] {
    const { name } = editor.program;
    return text.split(GAP).map((diagnostic) => {
        const block = make("div", "diagnostic");
        for (const line of diagnostic.split(/(?<=\n)/)) {
            const runs = Array.from(styledRuns(line), ({ style, text }) =>
                make("span", style, ...linkPlaces(text, name, editor)),
            );
            block.append(make("span", EXCERPT.test(plain(line)) ? "" : "sentence", ...runs));
        }
        const first = block.querySelector("button");
        block.classList.toggle("has-place", first !== null);
        block.addEventListener("click", ({ target }) => {
            const selection = getSelection();
            const isSelecting = selection?.type === "Range" && block.contains(selection.anchorNode);
            if (!(target instanceof HTMLButtonElement) && !isSelecting) first?.click();
        });
        return block;
    });
}

/** `text` without a terminal's colours. */
export function plain(text: string): string {
    return Array.from(styledRuns(text), (run) => run.text).join("");
}

function* styledRuns(text: string): Generator<{ style: string; text: string }> {
    let [weight, color] = ["", ""];
    for (const [index, piece] of text.split(STYLE_CODE).entries()) {
        if (index % 2 === 0) {
            if (piece) yield { style: `${weight} ${color}`.trim(), text: piece };
            continue;
        }
        for (const code of piece.split(";").map(Number)) {
            if (code === 0) [weight, color] = ["", ""];
            else if (code === 1) weight = "bold";
            else if (code >= 30) color = COLORS[code % 10] ?? "";
        }
    }
}

/** `text`, with a button for each `name:line:column` in it. */
function linkPlaces(text: string, name: string, editor: Editor): (Node | string)[] {
    const [start = "", ...rest] = text.split(`${name}:`);
    const linked = rest.flatMap((piece) => {
        const match = /^(\d+):(\d+)/.exec(piece);
        if (!match) return [`${name}:${piece}`];
        const place: Place = { line: Number(match[1]), column: Number(match[2]) };
        const go = (): void => {
            editor.goTo(place);
        };
        return [button("place", go, `${name}:${match[0]}`), piece.slice(match[0].length)];
    });
    return [start, ...linked];
}
