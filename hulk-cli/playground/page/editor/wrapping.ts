// Long lines wrap under their own indentation, so a narrow editor still shows the structure.

import type { Extension } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

/** How many columns further in the rest of a line goes. */
const HANG = 2;

export const wrapping: Extension = [
    EditorView.lineWrapping,
    EditorView.decorations.of(({ viewport, state: { doc } }) => {
        const decorations = [];
        for (let at = viewport.from; at <= viewport.to; at = doc.lineAt(at).to + 1) {
            const { from, text } = doc.lineAt(at);
            // A tab's width depends on where its line starts, so such a line is left alone.
            const columns = text.includes("\t") ? 0 : text.search(/[^ ]|$/) + HANG;
            const attributes = { style: `--hang: min(${columns}ch, 55cqw)` };
            decorations.push(Decoration.line({ attributes }).range(from));
        }
        return Decoration.set(decorations);
    }),
];
