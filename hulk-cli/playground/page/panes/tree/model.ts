// The syntax tree as the picture needs it: linked, measured and foldable.

import type { OutlineNode, Range } from "../../core/protocol.ts";

const LONGEST_TEXT = 24;

/** The widths of a character of a node's text and of its caption, in pixels. */
const [TEXT_WIDTH, CAPTION_WIDTH] = [7.8, 6];

/** The space between two neighbours. */
export const GAP = 12;

export class TreeNode {
    readonly children: TreeNode[] = [];
    readonly depth: number;
    /** The first word of a label of several, such as "function". */
    readonly caption: string;
    /** The rest of the label. */
    readonly text: string;
    readonly width: number;
    /** How many nodes are under it. */
    descendants = 0;
    isFolded = false;

    constructor(
        readonly id: number,
        readonly label: string,
        readonly range: Range,
        readonly parent?: TreeNode,
    ) {
        const space = label.indexOf(" ");
        const characters = Array.from(label.slice(space + 1, space + 1 + 2 * LONGEST_TEXT + 1));
        if (characters.length > LONGEST_TEXT) characters.splice(LONGEST_TEXT - 1, Infinity, "…");
        this.caption = label.slice(0, Math.max(space, 0));
        this.text = characters.join("");
        const widest = Math.max(
            characters.length * TEXT_WIDTH,
            this.caption.length * CAPTION_WIDTH,
        );
        this.width = Math.max(widest + 20, 38);
        this.depth = parent ? parent.depth + 1 : 0;
        parent?.children.push(this);
    }

    get shownChildren(): TreeNode[] {
        return this.isFolded ? [] : this.children;
    }

    /** The innermost node whose text holds `range`. */
    innermost([from, to]: Range): TreeNode {
        const child = this.children.findLast(({ range }) => range[0] <= from && to <= range[1]);
        return child?.innermost([from, to]) ?? this;
    }

    /** Unfolds all that hides it. */
    reveal(): void {
        for (let above = this.parent; above; above = above.parent) above.isFolded = false;
    }
}

/** The nodes of an outline under one root, which comes first. */
export function link(outline: OutlineNode[], length: number): [TreeNode, ...TreeNode[]] {
    const root = new TreeNode(0, "program", [0, length]);
    const path = [root];
    const nodes = outline.map(({ depth, label, range }, index) => {
        return (path[depth + 1] = new TreeNode(index + 1, label, range, path[depth]));
    });
    for (const { parent, descendants } of nodes.toReversed()) {
        if (parent) parent.descendants += descendants + 1;
    }
    return [root, ...nodes];
}

/** Folds `nodes`, and unfolds them from the top for as long as they fit in about `room` pixels. */
export function foldToFit(nodes: TreeNode[], room: number): void {
    for (const node of nodes) node.isFolded = node.children.length > 0;
    const open = nodes.slice(0, 1);
    let used = 0;
    for (const node of open) {
        const below = node.children.reduce((sum, child) => sum + child.width + GAP, 0);
        const more = Math.max(below - (node.parent ? node.width + GAP : 0), 0);
        if (node.parent && more > 0 && used + more > room) continue;
        used += more;
        node.isFolded = false;
        open.push(...node.children);
    }
}
