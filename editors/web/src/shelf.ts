// The visitor's own programs. Each has a key of its own, so opening one never replaces another.

export interface Program {
  name: string;
  text: string;
  /** Absent if it is to be detected. */
  dialect?: string;
}

const PREFIX = "tinybasic:program:";
const LAST = "tinybasic:last";

export class Shelf {
  /** Those that the browser would not store. They last until the page is left. */
  private readonly unstored = new Map<string, Program>();

  get isSafe(): boolean {
    return this.unstored.size === 0;
  }

  /** Newest first. */
  keys(): string[] {
    const stored = attempt(() => Object.keys(localStorage))?.filter((it) => it.startsWith(PREFIX)) ?? [];
    return [...new Set([...stored, ...this.unstored.keys()])].sort().reverse();
  }

  get(key: string): Program | undefined {
    return this.unstored.get(key) ?? attempt(() => programIn(JSON.parse(localStorage.getItem(key) ?? "")));
  }

  /** Gives its key, which is an old one if the same program is here already. */
  add(program: Program): string {
    const isSame = (other?: Program): boolean => other?.text === program.text && other.dialect === program.dialect;
    const key = this.keys().find((it) => isSame(this.get(it))) ?? newKey();
    this.put(key, program);
    return key;
  }

  /** Stores a new version of `old`. If another tab has changed that meanwhile, both are kept. */
  replace(key: string | undefined, old: Program, program: Program): string {
    const own = key !== undefined && (this.get(key) ?? old).text === old.text ? key : newKey();
    this.put(own, program);
    return own;
  }

  /** The key or the example that this tab had open, or else that any had last. */
  get last(): string | undefined {
    return attempt(() => sessionStorage.getItem(LAST) ?? localStorage.getItem(LAST)) ?? undefined;
  }

  set last(choice: string) {
    attempt(() => [sessionStorage, localStorage].forEach((it) => it.setItem(LAST, choice)));
  }

  /** An empty program is dropped. */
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

/** A browser may forbid storage, or hold what is not ours. */
function attempt<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
