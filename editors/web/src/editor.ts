// The CodeMirror editor. All knowledge of BASIC comes from the WebAssembly Document.
import { defaultKeymap, history, historyKeymap, insertNewline } from "@codemirror/commands";
import { type Diagnostic, forceLinting, linter, lintGutter, lintKeymap } from "@codemirror/lint";
import { EditorState, type Extension, RangeSetBuilder, StateEffect, type Text } from "@codemirror/state";
import type { Transaction, TransactionSpec } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightActiveLine, highlightSpecialChars } from "@codemirror/view";
import { hoverTooltip, keymap, type Tooltip, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { Document, type Finding, type Fix } from "../generated/tinybasic_web";
import { element, make, tell } from "./page";
import { showProblems } from "./problems";

const dialectChosen = StateEffect.define<null>();

export class Editor {
  private readonly view = new EditorView({ parent: element("editor", HTMLElement) });
  private readonly analysed = new Document();
  /** The text and dialect that `analysed` was last updated with. */
  private seen?: { text: Text; dialect?: string };
  private chosenDialect?: string;
  /** The text just after Enter offered a line number, and the range of that number and its blank. */
  private offer?: { text: Text; from: number; to: number };

  constructor(private readonly onEdit: () => void) {}

  get text(): string {
    return this.view.state.doc.toString();
  }

  get document(): Document {
    const text = this.view.state.doc;
    if (this.seen?.text !== text || this.seen.dialect !== this.chosenDialect) {
      this.seen = { text, dialect: this.chosenDialect };
      this.analysed.update(text.toString(), this.chosenDialect);
    }
    return this.analysed;
  }

  /** Opens a program with a fresh undo history, so that undo cannot bring back another program. */
  open(text: string, dialect?: string): void {
    this.chosenDialect = dialect;
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
    forceLinting(this.view);
  }

  chooseDialect(dialect?: string): void {
    this.chosenDialect = dialect;
    this.view.dispatch({ effects: dialectChosen.of(null) });
  }

  /** Replaces the text, keeping the cursor on the same line. */
  rewrite(text: string): void {
    const { doc, selection } = this.view.state;
    const [line, fresh] = [doc.lineAt(selection.main.head).number, this.view.state.toText(text)];
    const anchor = fresh.line(Math.min(line, fresh.lines)).from;
    this.view.dispatch({ changes: { from: 0, to: doc.length, insert: fresh }, selection: { anchor } });
  }

  goTo(anchor: number | undefined): boolean {
    if (anchor !== undefined) {
      this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
      this.view.focus();
    }
    return anchor !== undefined;
  }

  private extensions(): Extension {
    const isRechosen = ({ transactions }: ViewUpdate): boolean =>
      transactions.some((it) => it.effects.some((effect) => effect.is(dialectChosen)));
    const colours = ViewPlugin.define(
      () => {
        const plugin = {
          marks: this.colours(),
          update: (change: ViewUpdate): void => {
            if (change.docChanged || change.viewportChanged || isRechosen(change)) {
              plugin.marks = this.colours();
            }
          },
        };
        return plugin;
      },
      { decorations: (it) => it.marks },
    );
    const cursor = (): number => this.view.state.selection.main.head;
    return [
      history(),
      EditorState.transactionFilter.of((it) => this.replaceOfferedNumber(it)),
      highlightActiveLine(),
      highlightSpecialChars(),
      colours,
      lintGutter(),
      linter(() => this.diagnostics(), { delay: 200, needsRefresh: isRechosen }),
      hoverTooltip((_, offset) => this.help(offset)),
      keymap.of([
        { key: "Enter", run: () => this.beginLine() },
        { key: "F12", run: () => this.goTo(this.document.definition(cursor())) },
        { key: "F1", run: () => this.tellHelp(cursor()) },
        ...defaultKeymap.filter((it) => it.key !== "Mod-Enter"),
        ...historyKeymap,
        ...lintKeymap,
      ]),
      EditorView.domEventHandlers({
        mousedown: (click) => (click.ctrlKey || click.metaKey) && this.goTo(this.document.definition(this.view.posAtCoords(click, false))),
      }),
      EditorView.contentAttributes.of({ "aria-label": "Program text" }),
      EditorView.updateListener.of((change) => change.docChanged && this.onEdit()),
    ];
  }

  private colours(): DecorationSet {
    const [marks, { from, to }] = [new RangeSetBuilder<Decoration>(), this.view.viewport];
    for (const colour of this.document.colours(from, to)) {
      marks.add(colour.from, colour.to, Decoration.mark({ class: `basic-${colour.kind}` }));
      colour.free();
    }
    return marks.finish();
  }

  private diagnostics(): Diagnostic[] {
    const text = this.view.state.doc;
    const fix = ({ changes }: Fix): void => {
      // A fix's offsets are valid only for the text that it was computed from.
      if (text === this.view.state.doc) {
        this.view.dispatch({ changes: changes.map(({ from, to, insert }) => ({ from, to, insert })) });
        this.view.focus();
      }
    };
    const diagnostic = ({ from, to, severity, code, message, fixes }: Finding): Diagnostic => ({
      from,
      to,
      message,
      severity: severity as Diagnostic["severity"],
      source: code,
      actions: fixes.map((it) => ({ name: it.title, apply: () => fix(it) })),
    });
    const diagnostics = this.document.findings().map(diagnostic);
    showProblems(diagnostics, this.view, (offset) => this.goTo(Math.min(offset, this.view.state.doc.length)));
    return diagnostics;
  }

  private help(offset: number): Tooltip | null {
    const help = this.document.help(offset);
    if (!help) {
      return null;
    }
    const dom = make("div", "help", make("pre", "", help.code), help.note);
    return { pos: help.from, end: help.to, above: true, create: () => ({ dom }) };
  }

  /** Shows the hover text as a notice, for users with no mouse. */
  private tellHelp(offset: number): boolean {
    const help = this.document.help(offset);
    tell(help ? `${help.code}\n${help.note}` : "Put the cursor on a keyword or on a jump's target, and press F1.");
    return true;
  }

  private beginLine(): boolean {
    insertNewline(this.view);
    const label = this.document.nextLabel(this.view.state.selection.main.head);
    if (label !== undefined) {
      this.view.dispatch(this.view.state.replaceSelection(`${label} `));
      const { doc, selection } = this.view.state;
      this.offer = { text: doc, from: selection.main.head - label.length - 1, to: selection.main.head };
    }
    return true;
  }

  /** Deletes the offered line number, if the very next edit types or pastes a number after it. */
  private replaceOfferedNumber(edit: Transaction): TransactionSpec | TransactionSpec[] {
    if (this.offer?.text !== edit.startState.doc || !edit.isUserEvent("input")) {
      return edit;
    }
    const { from, to } = this.offer;
    const added = edit.newDoc.sliceString(to, edit.changes.mapPos(to, 1));
    const isNumber = edit.changes.mapPos(to, -1) === to && /^[ \t]*\d/.test(added);
    return isNumber ? [edit, { changes: { from, to }, sequential: true }] : edit;
  }
}
