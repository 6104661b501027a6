// The Tree pane: the syntax tree as a picture, whose selection is the editor's too.

import type { Core } from "../../core/core.ts";
import type { OrErrors, OutlineNode, Program, Range } from "../../core/protocol.ts";
import { byId, counted, onClick } from "../../dom.ts";
import type { Editor } from "../../editor/editor.ts";
import type { Stage } from "../stage.ts";
import { type Box, Camera } from "./camera.ts";
import { NODE_HEIGHT, type Placed, drawEdges, drawNode, layOut } from "./drawing.ts";
import { type TreeNode, foldToFit, link } from "./model.ts";

/** How many nodes are drawn. Past this a picture is slow, and no help. */
const NODES_SHOWN = 5_000;

/** The smallest scale at which a new tree is shown. */
const LEGIBLE = 0.8;

export class TreePane implements Stage<OutlineNode[]> {
    private readonly frame = byId("tree-frame", SVGSVGElement);
    private readonly picture = byId("tree-picture", SVGGElement);
    private readonly camera = new Camera(this.frame, this.picture);
    private nodes = link([], 0);
    private placed = new Map<TreeNode, Placed>();
    private selected: TreeNode | undefined;

    constructor(
        private readonly core: Core,
        private readonly editor: Editor,
    ) {
        this.frame.addEventListener("click", (event) => {
            this.click(event);
        });
        this.frame.addEventListener("keydown", (event) => {
            if (this.press(event.key)) event.preventDefault();
        });
        onClick("tree-closer", () => this.press("+"));
        onClick("tree-further", () => this.press("-"));
        onClick("tree-fit", () => this.press("0"));
        onClick("tree-unfold", () => this.press("*"));
    }

    ask(program: Program): Promise<OrErrors<OutlineNode[]>> {
        return this.core.ask("tree", { program });
    }

    show(outline: OutlineNode[], { text }: Program): void {
        const part = outline.length > NODES_SHOWN ? `The first ${NODES_SHOWN} of ` : "";
        byId("tree-count", HTMLElement).textContent = part + counted(outline.length, "node");
        this.nodes = link(outline.slice(0, NODES_SHOWN), text.length);
        this.selected = undefined;
        foldToFit(this.nodes, this.camera.width / LEGIBLE);
        // While the visitor types, the part that is being written stays in view.
        const [cursor] = this.editor.selection;
        const current = cursor > 0 ? this.nodes[0].innermost([cursor, cursor]) : undefined;
        current?.reveal();
        this.draw();
        this.camera.fit(around(this.placed.values()), LEGIBLE);
        this.choose(current?.parent && current);
    }

    select(range: Range): void {
        const node = this.nodes[0].innermost(range);
        if (!this.placed.has(node)) {
            node.reveal();
            this.draw();
        }
        this.choose(node.parent && node);
    }

    private click({ target, detail }: MouseEvent): void {
        if (!(target instanceof Element)) return;
        const node = this.nodes[Number(target.closest(".node")?.id.replace("node-", ""))];
        if (node && (target.closest(".knob") || detail === 2)) this.toggle(node);
        this.choose(node, { scroll: true });
    }

    /** Acts on a key, and says whether it is one of ours. The arrows move as the picture lies. */
    private press(key: string): boolean {
        const node = this.selected ?? this.nodes[0];
        const level = [...this.placed.keys()].filter(({ depth }) => depth === node.depth);
        const go = (next: TreeNode | undefined): void => {
            this.choose(this.selected ? (next ?? node) : node, { scroll: true });
        };
        if (key === "ArrowDown" && node.isFolded) this.toggle(node);

        if (key === "ArrowDown") go(node.children[0]);
        else if (key === "ArrowUp") go(node.parent);
        else if (key === "ArrowLeft") go(level[level.indexOf(node) - 1]);
        else if (key === "ArrowRight") go(level[level.indexOf(node) + 1]);
        else if (key === "Enter" || key === " ") this.toggle(node);
        else if (key === "+" || key === "-") this.camera.magnify(key === "+" ? 1.3 : 1 / 1.3);
        else if (key === "0") this.camera.fit(around(this.placed.values()));
        else if (key === "*") this.unfoldAll();
        else return false;
        return true;
    }

    private unfoldAll(): void {
        for (const node of this.nodes) node.isFolded = false;
        this.draw();
        this.camera.fit(around(this.placed.values()));
    }

    /** Folds or unfolds `node`, which stays where it is on the screen. */
    private toggle(node: TreeNode): void {
        node.isFolded = !node.isFolded && node.children.length > 0;
        const before = this.placed.get(node)?.x ?? 0;
        this.draw();
        this.camera.move(before - (this.placed.get(node)?.x ?? 0), 0);
    }

    private draw(): void {
        const placed = layOut(this.nodes[0]);
        this.placed = new Map(placed.map((it) => [it.data, it]));
        this.picture.replaceChildren(drawEdges(placed), ...placed.map(drawNode));
        this.showSelection();
    }

    private choose(node: TreeNode | undefined, options?: { scroll: boolean }): void {
        this.selected = node;
        this.showSelection();
        this.editor.mark(node?.range, options);
        const placed = node && this.placed.get(node);
        if (placed) this.camera.include(around([placed]));
    }

    private showSelection(): void {
        this.picture.querySelector("[aria-selected=true]")?.setAttribute("aria-selected", "false");
        const element = this.selected && document.getElementById(`node-${this.selected.id}`);
        element?.setAttribute("aria-selected", "true");
        if (element) this.frame.setAttribute("aria-activedescendant", element.id);
        else this.frame.removeAttribute("aria-activedescendant");
    }
}

function around(nodes: Iterable<Placed>): Box {
    const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
    for (const { x, y, data } of nodes) {
        box.left = Math.min(box.left, x - data.width / 2);
        box.right = Math.max(box.right, x + data.width / 2);
        box.top = Math.min(box.top, y - NODE_HEIGHT / 2);
        box.bottom = Math.max(box.bottom, y + NODE_HEIGHT / 2);
    }
    return box;
}
