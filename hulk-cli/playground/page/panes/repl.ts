// The REPL pane: a prompt, and what the entries before it showed.

import {
    type CompletionContext,
    type CompletionResult,
    acceptCompletion,
    autocompletion,
    startCompletion,
} from "@codemirror/autocomplete";
import { insertNewlineAndIndent } from "@codemirror/commands";
import { EditorView, type KeyBinding, keymap, placeholder, tooltips } from "@codemirror/view";

import { type Core, errorsOf, ignore } from "../core/core.ts";
import type { Color, Files, Settings } from "../core/protocol.ts";
import { byId, coalesced, colored, make } from "../dom.ts";
import { tokenColors } from "../editor/colors.ts";
import type { Editor } from "../editor/editor.ts";
import { WORD, typing } from "../editor/typing.ts";
import { Session } from "./session.ts";
import { Transcript } from "./transcript.ts";

/** How many entries stay on the page. */
const ENTRIES_SHOWN = 200;

export class ReplPane {
    private readonly pane = byId("repl", HTMLElement);
    private readonly log = byId("repl-log", HTMLElement);
    private readonly prompt = byId("repl-prompt", HTMLElement);
    private readonly input: EditorView;
    private settings: Settings = { float: "32", dialect: "hulk" };
    private session: Session | undefined;
    /** Settles when the lines so far have been answered. */
    private queue = Promise.resolve();
    /** What was entered, and last what is being typed; and which of them the prompt shows. */
    private readonly history = [""];
    private recalled = 0;

    /** `core` runs the session, and `analyst` colours what is typed meanwhile. */
    constructor(
        private readonly core: Core,
        private readonly analyst: Core,
        private readonly editor: Editor,
    ) {
        this.input = new EditorView({
            parent: this.prompt,
            extensions: [
                autocompletion({
                    icons: false,
                    activateOnTyping: false,
                    override: [(context) => this.complete(context)],
                }),
                keymap.of(this.keys()),
                typing,
                placeholder("An expression, a declaration, or :help"),
                tooltips({ position: "fixed" }),
                EditorView.lineWrapping,
                EditorView.contentAttributes.of({ "aria-label": "REPL entry", enterkeyhint: "go" }),
                EditorView.updateListener.of(({ docChanged }) => {
                    if (docChanged) this.recolor();
                }),
            ],
        });
        editor.on("settings", (settings) => (this.settings = settings));
        this.pane.addEventListener("click", ({ target }) => {
            if (target === this.pane) this.focus();
        });
    }

    focus(): void {
        this.input.focus();
    }

    private keys(): KeyBinding[] {
        const isAfterWord = ({ state }: EditorView): boolean =>
            WORD.test(state.sliceDoc(0, state.selection.main.head));
        return [
            { key: "Enter", run: () => this.submit(), shift: insertNewlineAndIndent },
            { key: "Mod-Enter", run: () => true },
            { key: "ArrowUp", run: () => this.recall(-1) },
            { key: "ArrowDown", run: () => this.recall(1) },
            { key: "Ctrl-c", run: ({ state }) => state.selection.main.empty && this.interrupt() },
            { key: "Ctrl-d", run: ({ state }) => state.doc.length === 0 && this.submit(":quit") },
            {
                key: "Tab",
                run: (view) =>
                    acceptCompletion(view) || (isAfterWord(view) && startCompletion(view)),
            },
        ];
    }

    private submit(text = this.input.state.doc.toString()): true {
        this.history[this.history.length - 1] = text;
        if (text.trim()) this.history.push("");
        this.recalled = this.history.length - 1;
        this.type("");
        this.queue = this.queue.then(() => this.enter(text)).catch(reportError);
        return true;
    }

    private async enter(text: string): Promise<void> {
        const session = this.currentSession();
        const echo = make("div", `echo ${this.prompt.dataset.flow ?? ""}`, text);
        const entry = this.append(make("div", "entry", echo));
        void this.colors(text).then((colors) => {
            echo.replaceChildren(colored({ text, colors }));
        });
        const transcript = new Transcript(entry, this.pane, this.editor);
        this.prompt.dataset.flow = "running";
        try {
            const flow = await session.enter(text, this.files(text), transcript.show);
            transcript.flush();
            this.prompt.dataset.flow = flow;
            if (flow === "quit") this.restart("The session has ended. A new one begins here.");
        } catch (failure) {
            const errors = errorsOf(failure);
            if (errors) transcript.show({ kind: "errors", text: errors });
            transcript.flush();
            this.prompt.dataset.flow = "ready";
            this.note(`${errors ? "" : "Stopped. "}The session is as it was before this entry.`);
        }
    }

    /** The session, which begins anew if the editor's settings are no longer its own. */
    private currentSession(): Session {
        const { float, dialect } = this.settings;
        const old = this.session;
        if (old && (old.settings.float !== float || old.settings.dialect !== dialect)) {
            this.restart(old.isEmpty ? "" : `A new session begins: ${dialect}, ${float}-bit.`);
        }
        return (this.session ??= new Session(this.core, this.settings));
    }

    private restart(note: string): void {
        this.session = undefined;
        this.prompt.dataset.flow = "ready";
        if (note) this.note(note);
    }

    /** `:load` can read the editor's program, by its name. */
    private files(entry: string): Files {
        if (!/^\s*:/m.test(entry)) return {};
        const { name, text } = this.editor.program;
        return { [name]: Array.from(new TextEncoder().encode(text)) };
    }

    private interrupt(): true {
        if (this.prompt.dataset.flow === "running") {
            this.session?.stop();
            return true;
        }
        if (this.prompt.dataset.flow === "continue") this.session?.cancel();
        this.prompt.dataset.flow = "ready";
        this.type("");
        return true;
    }

    /** Shows an earlier or a later entry, if the cursor has no line to move to. */
    private recall(step: 1 | -1): boolean {
        const { doc, selection } = this.input.state;
        const text = this.history[this.recalled + step];
        const edge = step < 0 ? 1 : doc.lines;
        if (text === undefined || doc.lineAt(selection.main.head).number !== edge) return false;
        if (this.recalled === this.history.length - 1) this.history[this.recalled] = doc.toString();
        this.recalled += step;
        this.type(text);
        return true;
    }

    private type(text: string): void {
        const changes = { from: 0, to: this.input.state.doc.length, insert: text };
        this.input.dispatch({ changes, selection: { anchor: text.length } });
    }

    private note(text: string): void {
        this.append(make("div", "aside", text));
    }

    private append(element: HTMLElement): HTMLElement {
        this.log.append(element);
        if (this.log.childElementCount > ENTRIES_SHOWN) this.log.firstElementChild?.remove();
        this.pane.scrollTop = this.pane.scrollHeight;
        return element;
    }

    private async complete(context: CompletionContext): Promise<CompletionResult> {
        const word = context.matchBefore(/^:\w*$/) ?? context.matchBefore(WORD);
        const names = new Set(await this.currentSession().names());
        return {
            from: word?.from ?? context.pos,
            options: Array.from(names, (label) => ({ label })),
        };
    }

    private async colors(text: string): Promise<Color[]> {
        const program = { name: "", text, choices: this.settings };
        return (await this.analyst.ask("colors", { program }).catch(ignore))?.colors ?? [];
    }

    private readonly recolor = coalesced(async () => {
        const { doc } = this.input.state;
        const effects = tokenColors.paint(await this.colors(doc.toString()));
        if (doc === this.input.state.doc) this.input.dispatch({ effects });
    });
}
