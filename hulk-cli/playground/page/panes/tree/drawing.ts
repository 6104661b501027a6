// Lays out the unfolded part of a tree, and draws it.

import { type HierarchyPointNode, hierarchy, tree } from "d3-hierarchy";

import { GAP, type TreeNode } from "./model.ts";

export const NODE_HEIGHT = 36;
const LEVEL_HEIGHT = 74;

/** A node, and where its centre is. */
export type Placed = HierarchyPointNode<TreeNode>;

/** The colour of a node's text, by its caption. */
const COLORS: Partial<Record<string, string>> = {
    number: "number",
    boolean: "keyword",
    string: "string",
    function: "function",
    method: "function",
    macro: "function",
    type: "type",
    protocol: "type",
    inherits: "type",
    extends: "type",
    new: "type",
    is: "type",
    as: "type",
};

/** The nodes that are not folded away, each before its children. */
export function layOut(root: TreeNode): Placed[] {
    const layout = tree<TreeNode>()
        .nodeSize([1, LEVEL_HEIGHT])
        .separation((left, right) => (left.data.width + right.data.width) / 2 + GAP);
    const placed: Placed[] = [];
    layout(hierarchy(root, (node) => node.shownChildren)).eachBefore((node) => placed.push(node));
    return placed;
}

/** One path for all the edges. */
export function drawEdges(placed: Placed[]): SVGElement {
    const curves = placed.map(({ parent, x, y }) => {
        if (!parent) return "";
        const [top, bottom] = [parent.y + NODE_HEIGHT / 2, y - NODE_HEIGHT / 2];
        const middle = (top + bottom) / 2;
        return `M${parent.x},${top}C${parent.x},${middle + 6} ${x},${middle - 6} ${x},${bottom}`;
    });
    return shape("path", { class: "edges", d: curves.join("") });
}

export function drawNode({ data: node, x, y }: Placed): SVGElement {
    const { id, label, caption, text, width, depth, children, isFolded } = node;
    const isLeaf = children.length === 0;
    const color = caption ? (COLORS[caption.toLowerCase()] ?? "name") : "keyword";
    const box = { x: -width / 2, y: -NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx: 9 };
    const attributes = {
        id: `node-${id}`,
        class: isLeaf ? "node leaf" : "node",
        transform: `translate(${x},${y})`,
        role: "treeitem",
        "aria-level": depth + 1,
        "aria-selected": "false",
        ...(!isLeaf && { "aria-expanded": String(!isFolded) }),
    };
    return shape(
        "g",
        attributes,
        shape("title", {}, label),
        shape("rect", box),
        shape("text", { class: "caption", y: -5 }, caption),
        shape("text", { class: `is-${color}`, y: caption ? 10.5 : 4.5 }, text),
        ...(isLeaf ? [] : [drawKnob(node)]),
    );
}

/** What folds a node, or unfolds it and says how much is under it. */
function drawKnob({ isFolded, descendants }: TreeNode): SVGElement {
    const text = isFolded ? `+${descendants}` : "−";
    const width = isFolded ? 10 + 6.5 * text.length : 14;
    return shape(
        "g",
        {
            class: isFolded ? "knob folded" : "knob",
            transform: `translate(0,${NODE_HEIGHT / 2 + 5})`,
        },
        shape("rect", { class: "reach", x: -16, y: -8, width: 32, height: 26 }),
        shape("rect", { x: -width / 2, y: -7, width, height: 14, rx: 7 }),
        shape("text", { y: 3.5 }, text),
    );
}

function shape(
    tag: string,
    attributes: Record<string, string | number>,
    ...children: (Node | string)[]
): SVGElement {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
    element.append(...children);
    return element;
}
