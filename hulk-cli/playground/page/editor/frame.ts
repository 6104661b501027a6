// The controls round the editor: the file's name, the settings, and the list of errors.

import type { Diagnostic } from "@codemirror/lint";

import { DIALECTS, WIDTHS } from "../core/protocol.ts";
import { byId, counted, onClick } from "../dom.ts";
import { toName } from "../programs/validate.ts";
import type { Editor } from "./editor.ts";
import { toListItem } from "./findings.ts";

export function setUpFrame(editor: Editor): void {
    const name = byId("name", HTMLInputElement);
    const widths = byId("float", HTMLSelectElement);
    const dialects = byId("dialect", HTMLSelectElement);
    const findings = byId("findings", HTMLButtonElement);
    const list = byId("findings-list", HTMLElement);
    const showList = (isShown: boolean): void => {
        list.hidden = !isShown;
        findings.ariaExpanded = String(isShown);
    };
    const showName = (): void => {
        name.value = editor.program.name;
        document.title = `${name.value} · HULK playground`;
    };

    name.addEventListener("change", () => {
        editor.amend({ name: toName(name.value) });
        showName();
    });
    widths.addEventListener("change", () => {
        editor.amend({ choices: { float: WIDTHS[widths.selectedIndex] ?? "32" } });
    });
    dialects.addEventListener("change", () => {
        editor.amend({ choices: { dialect: DIALECTS[dialects.selectedIndex] ?? "hulk" } });
    });
    onClick("findings", () => {
        showList(findings.ariaExpanded !== "true");
    });

    editor.on("load", showName);
    // The menus show what holds, which a `// hulk:` comment or the name may have settled.
    editor.on("settings", ({ float, dialect }) => {
        [widths.value, dialects.value] = [float, dialect];
    });
    editor.on("findings", (found, view) => {
        list.replaceChildren(...found.map((diagnostic) => toListItem(diagnostic, view)));
        if (found.length === 0) showList(false);
        findings.dataset.tone = found[0]?.severity ?? "none";
        findings.disabled = found.length === 0;
        findings.textContent = summarize(found);
    });
}

function summarize(findings: Diagnostic[]): string {
    const counts = ["error", "warning"].flatMap((kind) => {
        const count = findings.filter(({ severity }) => severity === kind).length;
        return count > 0 ? [counted(count, kind)] : [];
    });
    return counts.join(", ") || "No errors";
}
