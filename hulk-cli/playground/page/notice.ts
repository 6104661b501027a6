// The strip under the header that tells the visitor one thing at a time.

import { byId, onClick } from "./dom.ts";

const notice = byId("notice", HTMLElement);
const content = byId("notice-content", HTMLElement);

/** Shows `message`, and after it any controls that go with it. */
export function tell(tone: "news" | "trouble", message: string, ...controls: Node[]): void {
    notice.dataset.tone = tone;
    content.replaceChildren(Object.assign(document.createElement("p"), { textContent: message }));
    content.append(...controls);
    notice.hidden = false;
}

export function dismissNotice(): void {
    notice.hidden = true;
    content.replaceChildren();
}

onClick("dismiss", dismissNotice);
