// The Output pane: runs the program, and shows what it prints.

import { setStatus, stoppable } from "../activity.ts";
import { type Core, errorsOf } from "../core/core.ts";
import { byId } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import { Transcript } from "./transcript.ts";

/** The kind of error that each exit status from 1 stands for. */
const ERROR_KINDS = ["Lexical", "Syntax", "Semantic", "Runtime"];

export class OutputPane {
    private readonly element = byId("output", HTMLElement);
    /** That of the latest run. Any other has been overtaken, and shows no more. */
    private transcript: Transcript | undefined;
    private isRunning = false;

    constructor(
        private readonly core: Core,
        private readonly editor: Editor,
    ) {
        core.renew();
        editor.on("load", () => {
            this.clear();
        });
    }

    /** Runs the editor's program, in place of any that is still running. */
    async run(): Promise<void> {
        const transcript = this.begin();
        this.isRunning = true;
        setStatus("busy", "Running…");
        const started = performance.now();
        const work = this.core.ask("run", { program: this.editor.program }, transcript.show);
        const ending = await stoppable(this.core, work).catch(errorsOf);
        if (transcript !== this.transcript) return;
        const time = duration(performance.now() - started);
        if (typeof ending === "string") transcript.show({ kind: "errors", text: ending });
        transcript.flush();
        if (ending === undefined) setStatus("idle", `Stopped after ${time}`);
        else if (ending === 0) setStatus("good", `Finished in ${time}`);
        else setStatus("bad", describeFailure(typeof ending === "string" ? 4 : ending));
        this.element.dataset.state = ending === undefined ? "stopped" : "done";
        // An instance never gives memory back, so each run has a new one.
        this.isRunning = false;
        this.core.renew();
    }

    /** Shows errors that come from no run. */
    showErrors(errors: string, status: string): void {
        this.begin().show({ kind: "errors", text: errors });
        setStatus("bad", status);
    }

    private begin(): Transcript {
        this.clear();
        this.element.dataset.state = "running";
        return (this.transcript = new Transcript(this.element, this.element, this.editor));
    }

    private clear(): void {
        if (this.isRunning) this.core.renew();
        this.isRunning = false;
        this.transcript?.flush();
        this.transcript = undefined;
        this.element.replaceChildren();
        this.element.dataset.state = "new";
        setStatus("idle", "Ready");
    }
}

function describeFailure(status: number): string {
    const kind = ERROR_KINDS[status - 1];
    return `${kind ? `${kind} error` : "Failed"} · exit status ${status}`;
}

function duration(milliseconds: number): string {
    const isShort = milliseconds < 1000;
    return isShort ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}
