// What the build takes from the corpus and the manual.

export interface Example {
    title: string;
    /** What its first comment says of it. */
    summary: string;
    /** The name of its file. */
    name: string;
    text: string;
}

export interface Examples {
    /** The first is what a new visitor sees. */
    showcase: [Example, ...Example[]];
    manual: Example[];
}
