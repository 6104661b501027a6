// Which program is in the editor: a draft, or one that becomes a draft when it is first changed.
//
// The tab's entry in the browser's history remembers which, so a reload comes back to it.

import type { Program } from "../core/protocol.ts";
import { button, make } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import { dismissNotice, tell } from "../notice.ts";
import { type Draft, attempt, currentDraft, makeCurrent, readDraft, writeDraft } from "./drafts.ts";
import { fromFragment, toFragment } from "./link.ts";
import { fields, toProgram } from "./validate.ts";

/** What a history entry holds. `isShared` marks a link's program, and a draft made from it. */
interface Remembered {
    key?: string;
    program?: Program;
    isShared?: boolean;
}

export class Desk {
    private draft: Draft | undefined;
    private isShared = false;
    /** Whether the editor has changes that the browser refused to keep. */
    private isAtRisk = false;
    /** The bytes of the file that the program came from, whose encoding Save keeps. */
    original: number[] = [];

    constructor(
        private readonly editor: Editor,
        private readonly welcome: Program,
    ) {
        editor.on("edit", () => {
            this.keep();
        });
        addEventListener("popstate", () => {
            if (this.mayLeave()) void this.restore();
        });
        addEventListener("beforeunload", (event) => {
            if (this.isAtRisk) event.preventDefault();
        });
    }

    /** Opens what this entry of the history stands for. A link's program is never run. */
    async restore(): Promise<void> {
        const { key, program, isShared } = fields(history.state);
        const [draft, unchanged] = [readDraft(String(key)), toProgram(program)];
        if (draft) this.show(draft.program, draft, isShared === true);
        else if (unchanged) this.show(unchanged);
        else if (location.hash) await this.openLink();
        else this.openCurrent();
    }

    /** Opens an example, a file or a new program. */
    open(program: Program, original: number[] = []): void {
        if (!this.mayLeave()) return;
        this.show(program);
        this.original = original;
        remember({ program });
    }

    openDraft(draft: Draft): void {
        if (!this.mayLeave()) return;
        this.show(draft.program, draft);
        makeCurrent(draft);
        remember({ key: draft.key });
    }

    /** Puts a link to the program in the address bar, and on the clipboard if it may. */
    async share(): Promise<void> {
        const fragment = await toFragment(this.editor.program);
        remember({ ...(this.draft && { key: this.draft.key }), isShared: this.isShared }, fragment);
        const link = make("input");
        Object.assign(link, { readOnly: true, value: address(fragment), ariaLabel: "Link" });
        link.addEventListener("focus", () => {
            link.select();
        });
        const isCopied = await copy(link.value);
        const reach =
            location.protocol === "file:" ? " It leads to this file, on this computer." : "";
        tell("news", (isCopied ? "The link is copied." : "Copy this link.") + reach, link);
        if (!isCopied) link.focus();
    }

    private async openLink(): Promise<void> {
        const [program, own] = [await fromFragment(location.hash), currentDraft()];
        if (!program) {
            this.openCurrent();
            tell("trouble", "This link is damaged, perhaps cut short. Ask for it again.");
            return;
        }
        this.show(program, undefined, true);
        const message = "This program came in a link, and has not been run.";
        if (!own) {
            tell("news", message);
            return;
        }
        const back = (): void => {
            this.openDraft(readDraft(own.key) ?? own);
        };
        tell("news", `${message} Yours is kept.`, button("outlined", back, "Back to my draft"));
    }

    private openCurrent(): void {
        const draft = currentDraft();
        this.show(draft?.program ?? this.welcome, draft);
    }

    private show(program: Program, draft?: Draft, isShared = false): void {
        [this.draft, this.isShared, this.isAtRisk, this.original] = [draft, isShared, false, []];
        dismissNotice();
        this.editor.load(program);
    }

    private keep(): void {
        const draft = writeDraft(this.editor.program, this.draft);
        if (!draft && !this.isAtRisk) {
            tell("trouble", "This browser will not keep your changes. Save them as a file.");
        }
        this.isAtRisk = !draft;
        if (!draft) return;
        if (!this.isShared) makeCurrent(draft);
        // A link in the address bar is to the text as it was.
        if (draft.key !== fields(history.state).key || location.hash) {
            remember({ key: draft.key, isShared: this.isShared });
        }
        this.draft = draft;
    }

    private mayLeave(): boolean {
        return !this.isAtRisk || confirm("This browser has not kept your changes. Leave them?");
    }
}

function remember(state: Remembered, fragment = ""): void {
    attempt(() => {
        history.replaceState(state, "", address(fragment));
    });
}

function address(fragment: string): string {
    return location.href.replace(/#.*/s, "") + fragment;
}

async function copy(text: string): Promise<boolean> {
    try {
        await navigator.clipboard.writeText(text);
        return true;
    } catch {
        return false;
    }
}
