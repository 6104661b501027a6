// A REPL session that outlives its worker.
//
// A running entry can only be stopped by ending the worker. HULK code reads nothing from outside,
// so giving the next worker the earlier entries and the same seed brings the session back.

import { stoppable } from "../activity.ts";
import { type Core, ignore } from "../core/core.ts";
import type { Files, Flow, Question, Settings, Shown } from "../core/protocol.ts";

type Line = Question<"enter">;

export class Session {
    /** The lines of the finished entries, and then those of the one being gathered. */
    private readonly finished: Line[] = [];
    private gathered: Line[] = [];
    private isLost = false;

    constructor(
        private readonly core: Core,
        readonly settings: Settings,
    ) {
        core.renew();
    }

    get isEmpty(): boolean {
        return this.finished.length === 0;
    }

    /** Gives it one line, or several that were pasted. If this fails, the entry leaves no trace. */
    async enter(text: string, files: Files, show: (shown: Shown) => void): Promise<Flow> {
        const line = { line: text, choices: this.choices, files };
        try {
            const work = this.recover().then(() => this.core.ask("enter", line, show));
            const flow = await stoppable(this.core, work);
            this.gathered.push(line);
            if (flow !== "continue") this.finished.push(...this.gathered.splice(0));
            return flow;
        } catch (failure) {
            this.cancel();
            throw failure;
        }
    }

    /** Stops the entry that is running. */
    stop(): void {
        this.core.stop();
    }

    /** Forgets the entry that is running or being gathered. */
    cancel(): void {
        [this.isLost, this.gathered] = [true, []];
    }

    /** The words that it knows. */
    async names(): Promise<string[]> {
        const work = this.recover().then(() => this.core.ask("names", { choices: this.choices }));
        return (await work.catch(ignore)) ?? [];
    }

    /** A default is left open, so that a first entry's `// hulk:` comment can choose. */
    private get choices(): Partial<Settings> {
        const { float, dialect } = this.settings;
        return { ...(float !== "32" && { float }), ...(dialect !== "hulk" && { dialect }) };
    }

    private async recover(): Promise<void> {
        if (!this.isLost) return;
        this.isLost = false;
        this.core.stop();
        await Promise.all(this.finished.map((line) => this.core.ask("enter", line)));
    }
}
