// What the buttons do to the program that is open.
import { mostFileBytes, readFile, type Rewritten } from "../generated/tinybasic_web";
import type { Editor } from "./editor";
import { linkTo } from "./link";
import { ask, complain, element, tell } from "./page";
import type { Workbench } from "./workbench";

export function format(editor: Editor): void {
  rewrite(editor, "Cannot format", () => editor.document.format());
}

export async function renumber(editor: Editor): Promise<void> {
  const fields = await ask("renumber-dialog");
  if (fields) {
    const [start, step, keep] = [Number(fields.get("start")), Number(fields.get("step")), String(fields.get("keep"))];
    rewrite(editor, "Cannot renumber", () => editor.document.renumber(start, step, keep));
  }
}

function rewrite(editor: Editor, refusal: string, make: () => Rewritten): void {
  try {
    const { text, notes } = make();
    const isSame = text === editor.text;
    tell(notes.join("\n") || (isSame ? "There is nothing to change." : ""));
    if (!isSame) {
      editor.rewrite(text);
    }
  } catch (error) {
    complain(refusal, error);
  }
}

export async function goToLabel(editor: Editor): Promise<void> {
  const label = (await ask("go-dialog"))?.get("label");
  if (label && !editor.goTo(editor.document.lineWithLabel(Number(label)))) {
    tell(`There is no line ${String(label)}.`, "error");
  }
}

export async function openFile(workbench: Workbench, file: File): Promise<void> {
  try {
    const bytes = new Uint8Array(await file.slice(0, mostFileBytes()).arrayBuffer());
    const { text, dialect, laterPrograms, damaged } = readFile(file.name, bytes);
    // A tape is text from here on. Its first program is received last, and so stays open.
    const named = (ending: string): string => file.name.replace(/\.cas$/i, ending);
    laterPrograms.forEach((later, index) => workbench.receive({ name: named(`-${index + 2}.bas`), text: later, dialect }));
    workbench.receive({ name: named(".bas"), text, dialect });
    const more = laterPrograms.length + damaged;
    if (more > 0) {
      const lost = damaged > 0 ? `, but for ${damaged} that cannot be read` : "";
      tell(`${file.name} holds ${more + 1} programs. This is the first, and the others are in the menu of programs${lost}.`);
    }
  } catch (error) {
    complain(`Cannot read ${file.name}`, error);
  }
}

export function download({ editor, name }: Workbench): void {
  const href = URL.createObjectURL(new Blob([editor.text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function share(editor: Editor): Promise<void> {
  try {
    const link = (element("link", HTMLInputElement).value = linkTo(editor.text, editor.document.dialect));
    if (await ask("share-dialog")) {
      await copy(link);
    }
  } catch (error) {
    complain("Cannot share", error);
  }
}

async function copy(link: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(link);
    tell("The link is copied.");
  } catch {
    tell("This browser lets no page copy. Press Share again, and copy the link yourself.", "error");
  }
}
