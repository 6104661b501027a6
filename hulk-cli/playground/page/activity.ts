// What is running, for the Stop button and the status line.

import type { Core } from "./core/core.ts";
import { byId, onClick } from "./dom.ts";

const stopButton = byId("stop", HTMLButtonElement);
const status = byId("status", HTMLElement);

/** The workers that are running a visitor's code, once for each task that waits for one. */
const running: Core[] = [];

/** Awaits `work`, which Stop ends by stopping `core`. */
export async function stoppable<Result>(core: Core, work: Promise<Result>): Promise<Result> {
    running.push(core);
    stopButton.disabled = false;
    try {
        return await work;
    } finally {
        running.splice(running.indexOf(core), 1);
        const hadFocus = document.activeElement === stopButton;
        stopButton.disabled = running.length === 0;
        if (hadFocus && stopButton.disabled) byId("run", HTMLButtonElement).focus();
    }
}

export function setStatus(tone: "idle" | "busy" | "good" | "bad", text: string): void {
    status.dataset.tone = tone;
    status.textContent = text;
}

onClick("stop", () => {
    for (const core of running) core.stop();
});
