// What the page and the WebAssembly module say to each other. The other side is in `bridge/`.

/** A stretch of text, in UTF-16 units. */
export type Range = readonly [from: number, to: number];

/** A token, and the class that the style sheet colours it by. */
export type Color = readonly [Range, string];

export const WIDTHS = ["32", "64"] as const;
export const DIALECTS = ["hulk", "strict", "hulki", "loose"] as const;

/** What a program is read and run with. */
export interface Settings {
    float: (typeof WIDTHS)[number];
    dialect: (typeof DIALECTS)[number];
}

/** The settings that the visitor chose. Like flags, they overrule a `// hulk:` comment. */
export type Choices = Partial<Settings>;

/** What the editor holds. */
export interface Program {
    name: string;
    text: string;
    choices: Choices;
}

/** Text with its colours. */
export interface Listing {
    text: string;
    colors: Color[];
}

/** Changes that mend a finding. */
export interface Fix {
    title: string;
    edits: { range: Range; text: string }[];
}

/** An error or a warning. */
export interface Finding {
    severity: "error" | "warning";
    range: Range;
    message: string;
    hints: string[];
    related: { range: Range; message: string }[];
    fixes: Fix[];
}

/** A word that may be written at the cursor. */
export interface Suggestion {
    word: string;
    kind: string;
    signature?: string;
    comment?: string | null;
}

/** A node of the syntax tree. Its children follow it, one deeper. */
export interface OutlineNode {
    depth: number;
    label: string;
    range: Range;
}

/** What the REPL expects after a line. */
export type Flow = "ready" | "continue" | "quit";

/** An answer, or else errors as a terminal would get them. */
export type OrErrors<Value> = { value: Value } | { errors: string };

/** The bytes of some files, by their names. */
export type Files = Record<string, number[]>;

/** For each kind of request, what it holds and what its answer is. */
interface Exchanges {
    colors: [{ program: Program }, { colors: Color[]; settings: Settings }];
    findings: [{ program: Program }, Finding[]];
    hover: [{ program: Program; at: number }, { range: Range; code: Listing } | null];
    complete: [{ program: Program; at: number }, Suggestion[]];
    format: [{ program: Program }, OrErrors<string | null>];
    tokens: [{ program: Program }, OrErrors<Color[]>];
    tree: [{ program: Program }, OrErrors<OutlineNode[]>];
    types: [{ program: Program }, OrErrors<Listing>];
    ir: [{ program: Program; optimize: boolean }, OrErrors<Listing>];
    run: [{ program: Program }, status: number];
    enter: [{ line: string; choices: Choices; files: Files }, Flow];
    names: [{ choices: Choices }, string[]];
    decode: [{ name: string; bytes: number[] }, OrErrors<string>];
    encode: [{ text: string; original: number[] }, number[]];
    record: [{ name: string; optimize: boolean; files: Files }, snapshot: string];
}

export type Kind = keyof Exchanges;
export type Question<K extends Kind> = Exchanges[K][0];
export type Answer<K extends Kind> = Exchanges[K][1];

/** What a program shows while it runs. */
export type Shown =
    | { kind: "output" | "errors"; text: string }
    /** The end of the output past the cap, and what is left out before it. It replaces the last. */
    | { kind: "overflow"; isCut: boolean; omitted: number; tail: string };

/** How a request ended. After a crash the instance is of no more use. */
export type Ending = { kind: "answer"; answer: unknown } | { kind: "crash"; errors: string };

/** What a worker is sent: first what to start from, and then one request at a time. */
export type ToWorker = { module: WebAssembly.Module; seed: number } | { request: object };

/** What a worker sends. */
export type FromWorker = Shown | Ending;
