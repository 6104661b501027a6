// The editor of the program, joined to the core's answers about it.

import { indentWithTab } from "@codemirror/commands";
import { type Diagnostic, linter, nextDiagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, StateEffect } from "@codemirror/state";
import {
    EditorView,
    type ViewUpdate,
    drawSelection,
    highlightActiveLine,
    highlightActiveLineGutter,
    keymap,
    lineNumbers,
    placeholder,
    tooltips,
} from "@codemirror/view";

import { type Core, errorsOf, ignore } from "../core/core.ts";
import type { Choices, Finding, Program, Range, Settings } from "../core/protocol.ts";
import { coalesced } from "../dom.ts";
import { layer, tokenColors } from "./colors.ts";
import { applyFix, toDiagnostic } from "./findings.ts";
import { completion, hover } from "./names.ts";
import { typing } from "./typing.ts";
import { wrapping } from "./wrapping.ts";

/** What an editor tells of. */
interface Events {
    /** Another program has taken the place of the last. */
    load: [];
    /** The visitor has changed the program's text, name or choices. */
    edit: [];
    select: [Range];
    settings: [Settings];
    findings: [Diagnostic[], EditorView];
}

/** A place as errors give it: from 1, and in characters. */
export interface Place {
    line: number;
    column: number;
}

/** How much of a program has colours. More would make each key slow. */
const COLORED_CHARACTERS = 200_000;

const marked = layer();
const optionsChanged = StateEffect.define();

export class Editor {
    private readonly view: EditorView;
    private readonly listeners: { [Name in keyof Events]: ((...event: Events[Name]) => void)[] } = {
        load: [],
        edit: [],
        select: [],
        settings: [],
        findings: [],
    };
    private name = "";
    private choices: Choices = {};

    constructor(
        parent: HTMLElement,
        private readonly core: Core,
    ) {
        this.view = new EditorView({ parent });
    }

    on<Name extends keyof Events>(name: Name, listener: (...event: Events[Name]) => void): void {
        this.listeners[name].push(listener);
    }

    get program(): Program {
        return { name: this.name, text: this.view.state.doc.toString(), choices: this.choices };
    }

    get selection(): Range {
        const { from, to } = this.view.state.selection.main;
        return [from, to];
    }

    /** Shows another program, with nothing to undo. */
    load({ name, text, choices }: Program): void {
        [this.name, this.choices] = [name, choices];
        this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
        this.view.scrollDOM.scrollTo(0, 0);
        this.recolor();
        this.emit("load");
    }

    /** Changes the program's name or choices. */
    amend({ name = this.name, choices }: Partial<Omit<Program, "text">>): void {
        [this.name, this.choices] = [name, { ...this.choices, ...choices }];
        this.view.dispatch({ effects: optionsChanged.of(null) });
        this.recolor();
        this.emit("edit");
    }

    /** Puts in a text that differs only in white space. The cursor stays by the same token. */
    respace(text: string): void {
        const { doc, selection } = this.view.state;
        if (text === doc.toString()) return;
        let visible = doc.sliceString(0, selection.main.head).replace(/\s/g, "").length;
        let anchor = 0;
        for (; visible > 0 && anchor < text.length; anchor++) {
            if (/\S/.test(text.charAt(anchor))) visible--;
        }
        const changes = { from: 0, to: doc.length, insert: text };
        this.view.dispatch({ changes, selection: { anchor }, scrollIntoView: true });
    }

    /** Marks a stretch of the text, or none, and leaves the cursor and the focus alone. */
    mark(range?: Range, { scroll = false } = {}): void {
        const fits = range && range[1] <= this.view.state.doc.length;
        const effects = [marked.paint(fits ? [[range, "marked"]] : [])];
        if (fits && scroll && !this.isInView(range)) {
            effects.push(EditorView.scrollIntoView(range[0], { y: "start", yMargin: 40 }));
        }
        this.view.dispatch({ effects });
    }

    /** Puts the cursor at `place`, or as near as the text now allows. */
    goTo({ line, column }: Place): void {
        const { doc } = this.view.state;
        const { from, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
        const before = Array.from(text).slice(0, column - 1);
        const anchor = from + before.join("").length;
        const effects = EditorView.scrollIntoView(anchor, { y: "center" });
        this.view.dispatch({ selection: { anchor }, effects });
        this.view.focus();
    }

    private isInView([from, to]: Range): boolean {
        const { scrollTop, clientHeight } = this.view.scrollDOM;
        const [first, last] = [this.view.lineBlockAt(from), this.view.lineBlockAt(to)];
        const above = scrollTop - this.view.documentPadding.top;
        return first.top >= above && last.bottom <= above + clientHeight;
    }

    private emit<Name extends keyof Events>(name: Name, ...event: Events[Name]): void {
        for (const listener of this.listeners[name]) listener(...event);
    }

    private extensions(): Extension {
        const program = (): Program => this.program;
        return [
            lineNumbers(),
            highlightActiveLine(),
            highlightActiveLineGutter(),
            drawSelection(),
            placeholder('print("Hello, world!");'),
            tooltips({ position: "fixed" }),
            EditorView.contentAttributes.of({
                "aria-label": "Program",
                "aria-describedby": "editor-keys",
                tabindex: "0",
            }),
            keymap.of([
                // The page runs the program, so the editor must not also add a line.
                { key: "Mod-Enter", run: () => true },
                { key: "Mod-.", run: applyFix },
                indentWithTab,
                { key: "F8", run: nextDiagnostic },
                ...searchKeymap,
            ]),
            typing,
            wrapping,
            marked.extension,
            hover(this.core, program),
            completion(this.core, program),
            linter(() => this.diagnose(), {
                delay: 350,
                needsRefresh: ({ transactions }) =>
                    transactions.some(({ effects }) => effects.some((it) => it.is(optionsChanged))),
            }),
            EditorView.updateListener.of((update) => {
                this.follow(update);
            }),
        ];
    }

    private follow({ docChanged, selectionSet }: ViewUpdate): void {
        if (docChanged) {
            this.recolor();
            this.emit("edit");
        } else if (selectionSet) {
            this.emit("select", this.selection);
        }
    }

    private readonly recolor = coalesced(async () => {
        const { doc } = this.view.state;
        const program = { ...this.program, text: doc.sliceString(0, COLORED_CHARACTERS) };
        const answer = await this.core.ask("colors", { program }).catch(ignore);
        if (!answer || doc !== this.view.state.doc) return;
        this.view.dispatch({ effects: tokenColors.paint(answer.colors) });
        this.emit("settings", answer.settings);
    });

    private async diagnose(): Promise<Diagnostic[]> {
        const [{ doc }, program] = [this.view.state, this.program];
        // An empty editor is a start, not a mistake.
        const findings = program.text.trim()
            ? await this.core.ask("findings", { program }).catch(unchecked)
            : [];
        const diagnostics = findings.map((finding) => toDiagnostic(finding, doc));
        if (doc === this.view.state.doc) this.emit("findings", diagnostics, this.view);
        return diagnostics;
    }
}

function unchecked(failure: unknown): Finding[] {
    errorsOf(failure);
    const message = "This browser could not check the program. Run it to see why.";
    return [{ severity: "error", range: [0, 0], message, hints: [], related: [], fixes: [] }];
}
