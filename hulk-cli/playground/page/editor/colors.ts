// Colours that come from the core, and move with the text until the next ones do.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import type { Color } from "../core/protocol.ts";

/** Decorations that are replaced all at once. */
export interface Layer {
    extension: Extension;
    /** The effect that makes these the layer's colours. */
    paint(colors: readonly Color[]): StateEffect<unknown>;
}

export function layer(): Layer {
    const replace = StateEffect.define<DecorationSet>();
    const extension = StateField.define<DecorationSet>({
        create: () => Decoration.none,
        update: (decorations, { effects, changes }) =>
            effects.findLast((effect) => effect.is(replace))?.value ?? decorations.map(changes),
        provide: (field) => EditorView.decorations.from(field),
    });
    const paint = (colors: readonly Color[]): StateEffect<unknown> => {
        const marks = colors
            .filter(([[from, to]]) => from < to)
            .map(([range, color]) => Decoration.mark({ class: `is-${color}` }).range(...range));
        return replace.of(Decoration.set(marks));
    };
    return { extension, paint };
}

/** The colours of tokens, in any view. */
export const tokenColors = layer();
