// The tabs over the panes.

import { byId } from "../dom.ts";

const NAMES = ["output", "repl", "tokens", "tree", "types", "ir"] as const;

/** A pane, by the id of its element. */
export type PaneName = (typeof NAMES)[number];

export class Tabs {
    /** `onSelect` is told of each pane that is shown, and whether a pointer asked for it. */
    constructor(private readonly onSelect: (name: PaneName, isClicked: boolean) => void) {
        for (const [index, name] of NAMES.entries()) {
            tab(name).addEventListener("click", () => {
                this.select(name, true);
            });
            tab(name).addEventListener("keydown", (event) => {
                const steps = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
                if (!(event.key in steps)) return;
                const next =
                    NAMES.at(steps[event.key as keyof typeof steps] % NAMES.length) ?? name;
                event.preventDefault();
                this.select(next);
                tab(next).focus();
            });
        }
    }

    select(selected: PaneName, isClicked = false): void {
        for (const name of NAMES) {
            tab(name).ariaSelected = String(name === selected);
            tab(name).tabIndex = name === selected ? 0 : -1;
            byId(name, HTMLElement).hidden = name !== selected;
        }
        this.onSelect(selected, isClicked);
    }
}

function tab(name: PaneName): HTMLButtonElement {
    return byId(`${name}-tab`, HTMLButtonElement);
}
