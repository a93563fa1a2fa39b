import init from "../generated/tinybasic_web";
import { download, format, goToLabel, openFile, renumber, share } from "./commands";
import { programIn } from "./link";
import { complain, element, onClick, tell } from "./page";
import { Runner } from "./runner";
import { Workbench } from "./workbench";

function start(): void {
  const runner = new Runner();
  const workbench = new Workbench(() => {
    runner.reset();
    tell("");
  });
  const { editor } = workbench;
  const run = (): void => {
    tell("");
    runner.start(editor.text, editor.document.dialect, editor.document.isGuess);
  };
  const followLink = (): void => {
    if (!location.hash) {
      return;
    }
    try {
      workbench.receive(programIn(location.hash));
      run();
    } catch (error) {
      complain("Cannot open the link", error);
    }
    // A reload would otherwise put the link's program in the place of an edited one.
    history.replaceState(null, "", location.pathname + location.search);
  };

  const picker = element("file", HTMLInputElement);
  picker.addEventListener("change", () => {
    [...(picker.files ?? [])].forEach((file) => void openFile(workbench, file));
    picker.value = "";
  });
  onClick("open", () => picker.click());
  onClick("download", () => download(workbench));
  onClick("share", () => share(editor));
  onClick("run", run);
  onClick("stop", () => runner.stop());
  onClick("format", () => format(editor));
  onClick("renumber", () => renumber(editor));
  onClick("go", () => goToLabel(editor));
  addEventListener("keydown", (key) => {
    const button = document.querySelector("dialog[open]") ? undefined : buttonFor(key);
    if (button) {
      key.preventDefault();
      element(button, HTMLButtonElement).click();
    }
  });
  addEventListener("hashchange", followLink);
  followLink();
}

function buttonFor({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string | undefined {
  if (ctrlKey || metaKey) {
    return key === "Enter" ? "run" : key.toLowerCase() === "g" ? "go" : undefined;
  }
  return altKey && shiftKey && code === "KeyF" ? "format" : undefined;
}

onClick("dismiss", () => tell(""));
init({ module_or_path: new URL("tinybasic.wasm", import.meta.url) })
  .then(start)
  .catch((error: unknown) => complain("The playground cannot start", error));
