// Small helpers for the document. Text goes in only as text nodes, never as markup.

import type { Listing } from "./core/protocol.ts";

type Child = Node | string;

/** The element of `index.html` that has this id. */
export function byId<T extends Element>(id: string, type: new () => T): T {
    const element = document.getElementById(id);
    if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
    return element;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    className = "",
    ...children: Child[]
): HTMLElementTagNameMap[Tag] {
    const element = document.createElement(tag);
    if (className) element.className = className;
    element.append(...children);
    return element;
}

export function button(className: string, act: () => void, ...children: Child[]): HTMLElement {
    const element = make("button", className, ...children);
    element.type = "button";
    element.addEventListener("click", act);
    return element;
}

/** Has the button with this id do something, which may take a while. */
export function onClick(id: string, act: () => unknown): void {
    byId(id, HTMLButtonElement).addEventListener("click", () => void act());
}

/** The text of `listing`, in its colours. */
export function colored({ text, colors }: Listing): DocumentFragment {
    const fragment = new DocumentFragment();
    let copied = 0;
    for (const [[from, to], color] of colors) {
        fragment.append(
            text.slice(copied, from),
            make("span", `is-${color}`, text.slice(from, to)),
        );
        copied = to;
    }
    fragment.append(text.slice(copied));
    return fragment;
}

/** "1 error", "2,000 errors". */
export function counted(count: number, noun: string): string {
    return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A function that calls `work`, once at a time: calls that come meanwhile become one more. */
export function coalesced(work: () => Promise<void>): () => void {
    let [isBusy, isWanted] = [false, false];
    const drain = async (): Promise<void> => {
        for (isBusy = true; isWanted;) {
            isWanted = false;
            await work().catch(reportError);
        }
        isBusy = false;
    };
    return () => {
        isWanted = true;
        if (!isBusy) void drain();
    };
}
