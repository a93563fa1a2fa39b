// The visitor's programs in localStorage. Each has its own key, so opening a program never
// overwrites another.

export interface Program {
  name: string;
  text: string;
  /** The chosen dialect. Absent if the dialect is to be detected. */
  dialect?: string;
}

const PREFIX = "tinybasic:program:";
const LAST = "tinybasic:last";

export class Shelf {
  /** Programs that the browser refused to store. They last until the page is closed. */
  private readonly unstored = new Map<string, Program>();

  get isSafe(): boolean {
    return this.unstored.size === 0;
  }

  /** The key of every program, newest first. */
  keys(): string[] {
    const stored = attempt(() => Object.keys(localStorage))?.filter((it) => it.startsWith(PREFIX)) ?? [];
    return [...new Set([...stored, ...this.unstored.keys()])].sort().reverse();
  }

  get(key: string): Program | undefined {
    return this.unstored.get(key) ?? attempt(() => programIn(JSON.parse(localStorage.getItem(key) ?? "")));
  }

  /** Stores a program and returns its key. An identical program that is already stored keeps its
   * key. */
  add(program: Program): string {
    const isSame = (other?: Program): boolean => other?.text === program.text && other.dialect === program.dialect;
    const key = this.keys().find((it) => isSame(this.get(it))) ?? newKey();
    this.put(key, program);
    return key;
  }

  /** Stores a new version of `old`, and returns its key. If another tab has changed `old`, both
   * versions are kept. */
  replace(key: string | undefined, old: Program, program: Program): string {
    const own = key !== undefined && (this.get(key) ?? old).text === old.text ? key : newKey();
    this.put(own, program);
    return own;
  }

  /** The key or example name that this tab last opened, or else that any tab did. */
  get last(): string | undefined {
    return attempt(() => sessionStorage.getItem(LAST) ?? localStorage.getItem(LAST)) ?? undefined;
  }

  set last(choice: string) {
    attempt(() => [sessionStorage, localStorage].forEach((it) => it.setItem(LAST, choice)));
  }

  /** Stores a program under `key`. An empty program is removed instead. */
  private put(key: string, program: Program): void {
    this.unstored.delete(key);
    try {
      if (program.text) {
        localStorage.setItem(key, JSON.stringify(program));
      } else {
        localStorage.removeItem(key);
      }
    } catch {
      this.unstored.set(key, program);
    }
  }
}

function newKey(): string {
  return `${PREFIX}${Date.now()}:${Math.random()}`;
}

function programIn(stored: Partial<Record<keyof Program, unknown>>): Program | undefined {
  const { name, text, dialect } = stored;
  const isWhole = typeof name === "string" && typeof text === "string";
  return isWhole ? { name, text, dialect: typeof dialect === "string" ? dialect : undefined } : undefined;
}

/** Runs `act`, ignoring errors: a browser may forbid storage, or hold data in another format. */
function attempt<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
