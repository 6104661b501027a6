// The menu of the visitor's drafts and of the examples.

import type { Program } from "../core/protocol.ts";
import { button, byId, make, onClick } from "../dom.ts";
import { tell } from "../notice.ts";
import type { Desk } from "./desk.ts";
import { type Draft, allDrafts, deleteDraft, readDraft, writeDraft } from "./drafts.ts";
import type { Example, Examples } from "./example.ts";
import { DEFAULT_NAME } from "./validate.ts";

const menu = byId("menu", HTMLDialogElement);

export function asProgram({ name, text }: Example): Program {
    return { name, text, choices: {} };
}

export function setUpMenu(examples: Examples, desk: Desk): void {
    const exampleItem = (example: Example): HTMLElement => {
        const open = (): void => {
            desk.open(asProgram(example));
        };
        return item(example.title, example.summary, open);
    };
    byId("menu-showcase", HTMLElement).append(...examples.showcase.map(exampleItem));
    byId("menu-manual", HTMLElement).append(...examples.manual.map(exampleItem));
    onClick("examples", () => {
        const drafts = allDrafts().map((draft) => draftItem(draft, desk));
        byId("menu-drafts", HTMLElement).replaceChildren(...drafts);
        menu.showModal();
    });
    onClick("new", () => {
        menu.close();
        desk.open({ name: DEFAULT_NAME, text: "", choices: {} });
    });
    menu.addEventListener("click", ({ target }) => {
        if (target === menu || target === byId("menu-close", HTMLButtonElement)) menu.close();
    });
}

function item(title: string, summary: string, open: () => void): HTMLElement {
    const choose = (): void => {
        menu.close();
        open();
    };
    const texts = [make("span", "", title), ...(summary ? [make("small", "", summary)] : [])];
    return make("li", "", button("item", choose, ...texts));
}

function draftItem(draft: Draft, desk: Desk): HTMLElement {
    const { name } = draft.program;
    const edited = new Date(draft.edited).toLocaleString("en-GB", {
        dateStyle: "medium",
        timeStyle: "short",
    });
    const element = item(name, edited, () => {
        desk.openDraft(readDraft(draft.key) ?? draft);
    });
    const undo = (): void => {
        desk.openDraft(writeDraft(draft.program, draft) ?? draft);
    };
    const remove = button("icon-only icon-delete", () => {
        deleteDraft(draft);
        menu.close();
        tell("news", `The draft '${name}' is deleted.`, button("outlined", undo, "Undo"));
    });
    remove.ariaLabel = `Delete ${name}`;
    element.append(remove);
    return element;
}
