// Runs a program and then its prompt, in slices short enough that the page stays alive.
import { Machine, Pause } from "../generated/tinybasic_web";
import { Monitor } from "./monitor";
import { element, messageOf } from "./page";
import { Terminal } from "./terminal";

const TURN_MILLISECONDS = 8;
const MOST_PRINTED_IN_A_TURN = 8000;
/** The most lag that a paced run tries to catch up on. */
const MOST_LAG_SECONDS = 0.1;

export class Runner {
  private readonly monitor = new Monitor();
  private readonly terminal = new Terminal({
    line: (text) => this.answer((machine) => machine.typeLine(text)),
    typing: () => this.draw(),
    interrupt: () => this.stop(),
  });
  private machine?: Machine;
  private isWaiting = false;
  /** How the program's run ended, as shown in the status line. Unset while it runs. */
  private ending?: string;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.machine?.free();
    [this.machine, this.isWaiting, this.ending] = [undefined, false, undefined];
    this.terminal.clear();
    this.monitor.hide();
    this.showState("Press Run, or Ctrl+Enter", false);
  }

  start(text: string, dialect: string, isGuess: boolean): void {
    this.reset();
    try {
      this.machine = new Machine(text, dialect, Math.random() * 2 ** 32);
    } catch (error) {
      this.terminal.say(`${messageOf(error)}\n`);
      return this.showState("The program does not load", false);
    }
    if (isGuess) {
      this.machine.markAsGuess(text);
      const warnings = this.machine.takeMessages();
      if (warnings) {
        this.terminal.say(warnings);
      }
    }
    this.terminal.focus();
    void this.drive(this.machine);
  }

  stop(): void {
    this.terminal.stopReading();
    this.terminal.endLine();
    this.answer((machine) => machine.interrupt());
  }

  private answer(give: (machine: Machine) => void): void {
    const machine = this.machine;
    if (machine) {
      give(machine);
      if (this.isWaiting) {
        this.isWaiting = false;
        // Let the current key event finish first.
        queueMicrotask(() => void this.drive(machine));
      }
    }
  }

  private async drive(machine: Machine): Promise<void> {
    let last = performance.now();
    while (this.machine === machine) {
      const now = performance.now();
      const pause = this.takeTurn(machine, Math.min((now - last) / 1000, MOST_LAG_SECONDS));
      last = now;
      this.draw();
      if (pause === Pause.Input) {
        this.isWaiting = true;
        this.showState(this.ending ? `${this.ending}. This is the prompt.` : "Waiting for input", !this.ending);
        return this.terminal.readLine();
      }
      if (pause === Pause.Off) {
        machine.free();
        this.machine = undefined;
        return this.showState(this.ending ?? "", false);
      }
      if (pause !== Pause.Busy) {
        this.ending = pause === Pause.Failed ? "Stopped by a fault" : "Ended";
        this.terminal.endLine();
      }
      this.showState("Running", true);
      await this.terminal.caughtUp();
      await new Promise((resolve) => setTimeout(resolve, machine === this.machine && machine.draws() ? 15 : 0));
    }
  }

  private takeTurn(machine: Machine, seconds: number): Pause {
    const deadline = performance.now() + TURN_MILLISECONDS;
    for (let printed = 0; ; ) {
      const [pause, output, messages] = [machine.run(seconds), machine.takeOutput(), machine.takeMessages()];
      if (output) {
        this.terminal.print(output);
      }
      if (messages) {
        this.terminal.say(messages);
      }
      printed += output.length;
      if (pause !== Pause.Busy || machine.draws() || printed > MOST_PRINTED_IN_A_TURN || performance.now() > deadline) {
        return pause;
      }
    }
  }

  private draw(): void {
    if (this.machine && (this.machine.draws() || this.monitor.isShown)) {
      this.monitor.show(this.machine.cells(), this.machine.cursor(), this.terminal.typed + (this.isWaiting ? "_" : ""));
    }
  }

  private showState(text: string, canStop: boolean): void {
    const state = element("state", HTMLElement);
    // Rewriting the same text would make a screen reader repeat it.
    if (state.textContent !== text) {
      state.textContent = text;
    }
    element("stop", HTMLButtonElement).disabled = !canStop;
  }
}
