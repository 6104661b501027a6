// What the visitor may choose about the look of the page: its theme, and where it is split.

import { byId, onClick } from "./dom.ts";
import { attempt } from "./programs/drafts.ts";

const THEME_KEY = "hulk.theme";

/** The editor's least and greatest share of the page, in percent. */
const [LEAST_SHARE, GREATEST_SHARE] = [20, 80];

/** The theme is the system's, until the visitor asks for the other. */
export function setUpTheme(): void {
    const { dataset } = document.documentElement;
    dataset.theme = attempt(() => localStorage.getItem(THEME_KEY)) ?? "";
    onClick("theme", () => {
        const opposite = matchMedia("(prefers-color-scheme: dark)").matches ? "light" : "dark";
        const theme = (dataset.theme = dataset.theme === opposite ? "" : opposite);
        attempt(() => {
            localStorage.setItem(THEME_KEY, theme);
        });
    });
}

export function setUpSplitter(): void {
    const [splitter, main] = [byId("splitter", HTMLElement), byId("main", HTMLElement)];
    const moveTo = (wanted: number): void => {
        const share = Math.min(Math.max(wanted, LEAST_SHARE), GREATEST_SHARE);
        splitter.ariaValueNow = String(Math.round(share));
        main.style.setProperty("--share", `${share}%`);
    };
    splitter.addEventListener("pointerdown", (event) => {
        event.preventDefault();
        splitter.setPointerCapture(event.pointerId);
    });
    splitter.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
        if (!splitter.hasPointerCapture(pointerId)) return;
        const { left, top, width, height } = main.getBoundingClientRect();
        const isUpright = splitter.offsetHeight > splitter.offsetWidth;
        moveTo(100 * (isUpright ? (clientX - left) / width : (clientY - top) / height));
    });
    splitter.addEventListener("keydown", ({ key }) => {
        const step = { ArrowLeft: -5, ArrowUp: -5, ArrowRight: 5, ArrowDown: 5 }[key];
        if (step) moveTo(Number(splitter.ariaValueNow) + step);
    });
}
