// Which part of a picture is in view. Dragging, pinching and the wheel move it.

import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";

/** A part of the picture, in its own units. */
export interface Box {
    left: number;
    top: number;
    right: number;
    bottom: number;
}

const MARGIN = 24;
const [SMALLEST_SCALE, LARGEST_SCALE] = [0.05, 3];

export class Camera {
    private readonly zoom = zoom<SVGSVGElement, unknown>()
        .scaleExtent([SMALLEST_SCALE, LARGEST_SCALE])
        .clickDistance(4);
    private readonly selection;

    constructor(
        private readonly frame: SVGSVGElement,
        picture: SVGGElement,
    ) {
        this.zoom.on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
            picture.setAttribute("transform", transform.toString());
        });
        this.selection = select(frame).call(this.zoom).on("dblclick.zoom", null);
    }

    /** The width of the view, in pixels. */
    get width(): number {
        return this.frame.clientWidth - 2 * MARGIN;
    }

    magnify(factor: number): void {
        this.zoom.scaleBy(this.selection, factor);
    }

    /** Moves the picture by some of its own units. */
    move(x: number, y: number): void {
        this.zoom.translateBy(this.selection, x, y);
    }

    /** Shows all of `box`, or as much of its top as fits at the scale `smallest`. */
    fit({ left, top, right, bottom }: Box, smallest = SMALLEST_SCALE): void {
        const height = this.frame.clientHeight - 2 * MARGIN;
        const fitting = Math.min(this.width / (right - left), height / (bottom - top), 1.1);
        const scale = Math.max(fitting, smallest);
        const x = this.frame.clientWidth / 2 - (scale * (left + right)) / 2;
        const transform = zoomIdentity.translate(x, MARGIN - scale * top).scale(scale);
        this.zoom.transform(this.selection, transform);
    }

    /** Moves as little as brings `box` into view. */
    include({ left, top, right, bottom }: Box): void {
        const transform = zoomTransform(this.frame);
        const { clientWidth, clientHeight } = this.frame;
        const [viewLeft, viewTop] = transform.invert([MARGIN, MARGIN]);
        const [viewRight, viewBottom] = transform.invert([
            clientWidth - MARGIN,
            clientHeight - MARGIN,
        ]);
        this.move(
            Math.max(viewLeft - left, 0) + Math.min(viewRight - right, 0),
            Math.max(viewTop - top, 0) + Math.min(viewBottom - bottom, 0),
        );
    }
}
