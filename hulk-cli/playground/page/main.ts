// Puts the page together.

import { Core, compile, errorsOf } from "./core/core.ts";
import { byId, onClick } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { setUpFrame } from "./editor/frame.ts";
import { setUpSplitter, setUpTheme } from "./layout.ts";
import { tell } from "./notice.ts";
import { listingView } from "./panes/listing.ts";
import { OutputPane } from "./panes/output.ts";
import { ReplPane } from "./panes/repl.ts";
import { follow } from "./panes/stage.ts";
import { Tabs } from "./panes/tabs.ts";
import { TokensPane } from "./panes/tokens.ts";
import { TreePane } from "./panes/tree/pane.ts";
import { Desk } from "./programs/desk.ts";
import type { Examples } from "./programs/example.ts";
import { openFile, saveFile } from "./programs/files.ts";
import { asProgram, setUpMenu } from "./programs/menu.ts";

/** The build puts them here. */
declare const EXAMPLES: Examples;

const module = compile(byId("module", HTMLScriptElement).text);
module.catch(() => {
    const versions = "Chrome 123, Firefox 121 or Safari 18.2";
    tell("trouble", `This browser cannot run the playground. It needs ${versions}, or later.`);
});

// The program and the REPL have workers of their own, so the editor answers while they run.
const analyst = new Core(module);
const editor = new Editor(byId("editor", HTMLElement), analyst);
const output = new OutputPane(new Core(module), editor);
const repl = new ReplPane(new Core(module), analyst, editor);
const desk = new Desk(editor, asProgram(EXAMPLES.showcase[0]));

const stages = [
    follow("tokens", new TokensPane(analyst, editor), editor),
    follow("tree", new TreePane(analyst, editor), editor),
    follow(
        "types",
        {
            ask: (program) => analyst.ask("types", { program }),
            show: listingView("types-listing", "Signatures", "The program declares nothing."),
        },
        editor,
    ),
    follow(
        "ir",
        {
            ask: (program) => {
                const optimize = byId("optimize", HTMLInputElement).checked;
                return analyst.ask("ir", { program, optimize });
            },
            show: listingView("ir-listing", "Intermediate code", "The program has no code."),
        },
        editor,
    ),
];

const tabs = new Tabs((pane, isClicked) => {
    editor.mark();
    for (const refresh of stages) refresh();
    if (pane === "repl" && isClicked) repl.focus();
});

function run(): Promise<void> {
    tabs.select("output");
    return output.run();
}

async function format(): Promise<void> {
    const { program } = editor;
    const formatted = await analyst.ask("format", { program }).catch(errorsOf);
    if (typeof formatted !== "object" || "errors" in formatted) {
        tabs.select("output");
        const errors = typeof formatted === "object" ? formatted.errors : formatted;
        output.showErrors(errors ?? "", "Not formatted");
    } else if (formatted.value === null) {
        tell("news", "The Loose dialect has no formatter.");
    } else if (editor.program.text === program.text) {
        editor.respace(formatted.value);
    }
}

const picker = byId("picker", HTMLInputElement);
picker.addEventListener("change", () => {
    const [file] = picker.files ?? [];
    if (file) void openFile(file, analyst, desk).finally(() => (picker.value = ""));
});
addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener(
    "drop",
    (event) => {
        const [file] = event.dataTransfer?.files ?? [];
        if (!file) return;
        event.preventDefault();
        event.stopPropagation();
        void openFile(file, analyst, desk);
    },
    { capture: true },
);

onClick("run", run);
onClick("format", format);
onClick("share", () => desk.share());
onClick("save", () => saveFile(editor.program, desk.original, analyst));
onClick("open", () => {
    picker.click();
});
addEventListener("keydown", (event) => {
    const id = { Enter: "run", s: "save", o: "open" }[event.key];
    if (!id || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    byId(id, HTMLButtonElement).click();
});

setUpTheme();
setUpSplitter();
setUpFrame(editor);
setUpMenu(EXAMPLES, desk);
void desk.restore();
