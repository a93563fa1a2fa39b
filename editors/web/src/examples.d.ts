/** The text of each example, by its file's name. The build fills it in. */
declare const EXAMPLES: Record<string, string>;
