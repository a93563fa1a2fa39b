// The terminal, with line editing. A program's output cannot inject escape sequences.
import { FitAddon } from "@xterm/addon-fit";
import { Terminal as Xterm } from "@xterm/xterm";
import { element } from "./page";

const MOST_TYPED = 1000;

export interface Keyboard {
  line(text: string): void;
  /** Called when the line being typed has changed. */
  typing(): void;
  interrupt(): void;
}

export class Terminal {
  private readonly xterm = new Xterm({ convertEol: true, scrollback: 2000, fontSize: 14, lineHeight: 1.15 });
  /** Type-ahead: keys pressed while no line was being read. */
  private ahead: string[] = [];
  private line: string[] = [];
  private isReading = false;
  private isMidLine = false;

  constructor(private readonly keyboard: Keyboard) {
    const [box, fit] = [element("terminal", HTMLElement), new FitAddon()];
    this.takeColours();
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.takeColours());
    this.xterm.loadAddon(fit);
    this.xterm.open(box);
    new ResizeObserver(() => fit.fit()).observe(box);
    this.xterm.onData((keys) => this.take(keys));
    this.xterm.attachCustomKeyEventHandler((key) => !this.isForThePage(key));
  }

  get typed(): string {
    return this.line.join("");
  }

  clear(): void {
    this.stopReading();
    this.isMidLine = false;
    // Unlike reset(), this escape sequence is queued after earlier writes.
    this.xterm.write("\x1bc");
  }

  focus(): void {
    this.xterm.focus();
  }

  print(text: string): void {
    this.xterm.write(harmless(text));
    this.isMidLine = text ? !text.endsWith("\n") : this.isMidLine;
  }

  /** Prints the playground's own messages, in a different colour from a program's output. */
  say(lines: string): void {
    this.endLine();
    this.xterm.write(`\x1b[33m${harmless(lines)}\x1b[0m`);
  }

  endLine(): void {
    this.print(this.isMidLine ? "\n" : "");
  }

  /** Resolves when all output has been rendered. Awaiting this applies backpressure to a run. */
  caughtUp(): Promise<void> {
    return new Promise((resolve) => this.xterm.write("", resolve));
  }

  readLine(): void {
    this.isReading = true;
    this.take("");
  }

  stopReading(): void {
    [this.isReading, this.ahead, this.line] = [false, [], []];
  }

  private take(keys: string): void {
    if (keys === "\x03") {
      return this.keyboard.interrupt();
    }
    // Arrows and function keys come as escape sequences.
    if (!keys.startsWith("\x1b")) {
      this.ahead = this.ahead.concat([...keys]);
    }
    while (this.isReading && this.ahead.length > 0) {
      this.press(this.ahead.shift() ?? "");
    }
    this.keyboard.typing();
  }

  private press(key: string): void {
    if (key === "\r") {
      const text = this.typed;
      [this.isReading, this.line] = [false, []];
      this.print("\n");
      this.keyboard.line(text);
    } else if (key === "\x7f" || key === "\b") {
      // Mode 45 lets a backspace go up into a line that has wrapped.
      this.xterm.write(this.line.pop() === undefined ? "" : "\x1b[?45h\b\x1b[K");
    } else if (key >= " " && this.line.length < MOST_TYPED) {
      this.line.push(key);
      this.print(key);
    }
  }

  /** Whether the page should get a key, and not the terminal: Tab, function keys, copy and paste.
   * */
  private isForThePage({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    const breaks = ctrlKey && key.toLowerCase() === "c" && !this.xterm.hasSelection();
    return key === "Tab" || /^F\d/.test(key) || ((ctrlKey || metaKey) && !breaks && !altKey);
  }

  private takeColours(): void {
    const style = getComputedStyle(document.documentElement);
    const [background, foreground, cursor, yellow, selectionBackground, fontFamily] = [
      "paper", "ink", "accent", "warning", "selection", "mono",
    ].map((it) => style.getPropertyValue(`--${it}`).trim());
    this.xterm.options = { fontFamily, theme: { background, foreground, cursor, yellow, selectionBackground } };
  }
}

/** Removes control characters that could start an escape sequence. ESC is shown as a symbol. */
function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\r\t\b]/gu, (it) => (it === "\x1b" ? "␛" : ""));
}
