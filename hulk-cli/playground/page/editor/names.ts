// What the core knows of names: their types under the pointer, and completion.

import { type Completion, autocompletion } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";

import { type Core, ignore } from "../core/core.ts";
import type { Program, Suggestion } from "../core/protocol.ts";
import { colored, make } from "../dom.ts";
import { WORD } from "./typing.ts";

export function hover(core: Core, program: () => Program): Extension {
    return hoverTooltip(
        async (_view, at) => {
            const found = await core.ask("hover", { program: program(), at }).catch(ignore);
            if (!found) return null;
            const dom = make("pre", "hover", colored(found.code));
            return {
                pos: found.range[0],
                end: found.range[1],
                above: true,
                create: () => ({ dom }),
            };
        },
        { hideOnChange: true },
    );
}

export function completion(core: Core, program: () => Program): Extension {
    return autocompletion({
        icons: false,
        optionClass: ({ type }) => `is-${type ?? "name"}`,
        override: [
            async (context) => {
                const word = context.matchBefore(WORD);
                if (!word && !context.explicit && !context.matchBefore(/\D\.$/)) return null;
                const question = { program: program(), at: context.pos };
                const suggestions = (await core.ask("complete", question).catch(ignore)) ?? [];
                return { from: word?.from ?? context.pos, options: suggestions.map(toCompletion) };
            },
        ],
    });
}

function toCompletion({ word, kind, signature, comment }: Suggestion, rank: number): Completion {
    return {
        label: word,
        type: kind,
        // Among equal matches, the core's order holds.
        sortText: String(rank).padStart(6, "0"),
        ...(signature && { detail: signature.replace(new RegExp(`^(\\S+ )?${word}`), "") }),
        ...(comment && { info: comment }),
    };
}
