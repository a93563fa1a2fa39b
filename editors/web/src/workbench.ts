// The program that is open: where it came from, where it is kept, and its dialect.
import { dialects } from "../generated/tinybasic_web";
import { Editor } from "./editor";
import { element, tell } from "./page";
import { type Program, Shelf } from "./shelf";

const FIRST_EXAMPLE = "lander.bas";
const NEW = "new";

export class Workbench {
  readonly editor = new Editor(() => this.keep({ text: this.editor.text }));
  private readonly shelf = new Shelf();
  private readonly programs = element("programs", HTMLSelectElement);
  private readonly dialects = element("dialects", HTMLSelectElement);
  private program: Program = { name: "", text: "" };
  /** The open program's storage key. An example has no key until it is edited. */
  private key?: string;

  constructor(private readonly onOpen: () => void) {
    this.dialects.append(new Option("", ""), ...dialects().map((it) => new Option(it, it)));
    this.dialects.addEventListener("change", () => {
      const dialect = this.dialects.value || undefined;
      this.editor.chooseDialect(dialect);
      this.keep({ dialect });
    });
    this.programs.addEventListener("change", () => this.choose(this.programs.value));
    addEventListener("beforeunload", (leaving) => this.shelf.isSafe || leaving.preventDefault());
    this.choose(this.shelf.last ?? FIRST_EXAMPLE);
  }

  get name(): string {
    return this.program.name;
  }

  /** Stores and opens a program from a file or a link. */
  receive(program: Program): void {
    // The editor has only one kind of line end.
    const text = program.text.replace(/\r\n?/g, "\n");
    this.choose(this.shelf.add({ ...program, text }));
  }

  private choose(choice: string): void {
    const kept = this.shelf.get(choice);
    const example = Object.hasOwn(EXAMPLES, choice) ? EXAMPLES[choice] : undefined;
    this.key = kept && choice;
    this.program = kept ?? (example === undefined ? { name: "program.bas", text: "" } : { name: choice, text: example });
    this.editor.open(this.program.text, this.program.dialect);
    this.onOpen();
    this.show();
  }

  private keep(change: Partial<Program>): void {
    const [old, wasSafe] = [this.program, this.shelf.isSafe];
    this.program = { ...old, ...change };
    this.key = this.shelf.replace(this.key, old, this.program);
    if (wasSafe && !this.shelf.isSafe) {
      tell("This browser will not store the program. Download it before you leave the page.", "error");
    }
    this.show();
  }

  private show(): void {
    const choice = this.program.text ? (this.key ?? this.program.name) : NEW;
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] => {
      const made = Object.assign(document.createElement("optgroup"), { label });
      made.append(...options);
      return options.length > 0 ? [made] : [];
    };
    const own = this.shelf.keys().flatMap((key) => {
      const program = key === this.key ? this.program : this.shelf.get(key);
      return program ? [new Option(`${program.name}: ${/\S.{0,24}/.exec(program.text)?.[0] ?? ""}`, key)] : [];
    });
    const examples = Object.keys(EXAMPLES).map((it) => new Option(it, it));
    this.programs.replaceChildren(new Option("New", NEW), ...group("Examples", examples), ...group("Yours", own));
    this.programs.value = this.shelf.last = choice;
    this.showDialect();
  }

  private showDialect(): void {
    const { dialect, rivals } = this.editor.document;
    const guess = rivals.length > 0 ? `${dialect}? (or ${rivals.join(", ")})` : `${dialect} (detected)`;
    this.dialects.options[0]?.replaceChildren(this.program.dialect ? "Detect" : guess);
    this.dialects.value = this.program.dialect ?? "";
  }
}
