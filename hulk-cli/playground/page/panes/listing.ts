// Read-only text in colour, for the Types and IR panes. Only what is in view costs anything.

import { EditorState } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";

import type { Listing } from "../core/protocol.ts";
import { byId } from "../dom.ts";
import { tokenColors } from "../editor/colors.ts";

/** A function that shows a listing in the element `id`, or `ifEmpty` for one with no text. */
export function listingView(id: string, label: string, ifEmpty: string): (it: Listing) => void {
    const view = new EditorView({
        parent: byId(id, HTMLElement),
        extensions: [
            EditorState.readOnly.of(true),
            EditorView.editable.of(false),
            EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
            placeholder(ifEmpty),
            tokenColors.extension,
        ],
    });
    return ({ text, colors }) => {
        view.dispatch({
            changes: { from: 0, to: view.state.doc.length, insert: text },
            // These texts are only much like HULK, and what is no token of it is no error here.
            effects: tokenColors.paint(colors.filter(([, color]) => color !== "invalid")),
        });
    };
}
