// What typing does in any editor of HULK text: brackets, indentation, comments and undo.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
    type IndentContext,
    bracketMatching,
    indentOnInput,
    indentService,
    indentUnit,
} from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";

import { tokenColors } from "./colors.ts";

/** The end of a name, as far as it is typed. */
export const WORD = /[\p{L}\p{M}\p{N}_]+$/u;

/** From this many characters, the editor replaces a selection itself. */
const LONG_SELECTION = 500;

export const typing: Extension = [
    history(),
    highlightSpecialChars(),
    bracketMatching(),
    closeBrackets(),
    indentUnit.of("    "),
    indentService.of(indentation),
    indentOnInput(),
    EditorState.languageData.of(() => [
        {
            commentTokens: { line: "//" },
            closeBrackets: { brackets: ["(", "[", "{", '"'] },
            indentOnInput: /^\s*[}\])]$/,
        },
    ]),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
    tokenColors.extension,
    EditorView.domEventHandlers({ beforeinput: replaceLongSelection }),
];

/** Chromium can take minutes to type over thousands of coloured tokens, so it is not asked to. */
function replaceLongSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
    const { from, to } = view.state.selection.main;
    if (to - from < LONG_SELECTION || !/^insert(Composition)?Text$/.test(inputType)) return false;
    const isWhole = inputType === "insertText";
    view.dispatch(view.state.replaceSelection(isWhole ? (data ?? "") : ""), {
        userEvent: "input.type",
        scrollIntoView: true,
    });
    return isWhole;
}

/** A line starts where the one above does: further in after a bracket, and out again at its end. */
function indentation(context: IndentContext, position: number): number {
    const { from } = context.lineAt(position, 1);
    if (from === 0) return 0;
    const above = context.lineAt(context.simulatedBreak === from ? from : from - 1, -1);
    const opens = /[{[(]\s*$/.test(above.text);
    const closes = /^\s*[}\])]/.test(context.textAfterPos(from, 1));
    const levels = Number(opens) - Number(closes);
    return Math.max(0, context.lineIndent(above.from, -1) + levels * context.unit);
}
