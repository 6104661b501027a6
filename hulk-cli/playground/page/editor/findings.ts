// Errors and warnings as you type, with their fixes.

import { type Diagnostic, forEachDiagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

import type { Finding, Fix } from "../core/protocol.ts";
import { button, make } from "../dom.ts";

/** A `finding` about `text`, as CodeMirror shows it. */
export function toDiagnostic(finding: Finding, text: Text): Diagnostic {
    const { severity, message, hints, related, fixes } = finding;
    const notes = [
        ...related.map((it) => `Line ${text.lineAt(it.range[0]).number}: ${it.message}`),
        ...hints,
    ];
    const action = ({ title, edits }: Fix): { name: string; apply(view: EditorView): void } => ({
        name: title,
        apply(view) {
            // In any other text its places mean nothing, and new findings are on their way.
            if (!view.state.doc.eq(text)) return;
            const changes = edits.map(({ range: [from, to], text }) => ({
                from,
                to,
                insert: text,
            }));
            view.dispatch({ changes, userEvent: "input.fix" });
            view.focus();
        },
    });
    return {
        from: finding.range[0],
        to: finding.range[1],
        severity,
        message,
        renderMessage: () =>
            make("span", "", message, ...notes.map((note) => make("span", "finding-note", note))),
        actions: fixes.map(action),
    };
}

/** An item for the list under the editor: it leads to its place, and has its fixes beside it. */
export function toListItem(diagnostic: Diagnostic, view: EditorView): HTMLElement {
    const { from, to, severity, message, renderMessage, actions = [] } = diagnostic;
    const go = (): void => {
        const anchor = Math.min(from, view.state.doc.length);
        view.dispatch({ selection: { anchor }, scrollIntoView: true });
        view.focus();
    };
    const fixes = actions.map((action) => {
        const apply = (): void => {
            action.apply(view, from, to);
        };
        return button("cm-diagnosticAction", apply, action.name);
    });
    const place = button("finding", go, renderMessage?.(view) ?? message);
    return make("li", `cm-diagnostic cm-diagnostic-${severity}`, place, ...fixes);
}

/** Applies the first fix on the cursor's line. */
export function applyFix(view: EditorView): boolean {
    const line = view.state.doc.lineAt(view.state.selection.main.head);
    const fixes: (() => void)[] = [];
    forEachDiagnostic(view.state, ({ actions: [action] = [] }, from, to) => {
        if (action && from <= line.to && to >= line.from) {
            fixes.push(() => {
                action.apply(view, from, to);
            });
        }
    });
    fixes[0]?.();
    return true;
}
