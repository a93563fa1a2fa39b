// Builds the WebAssembly and its bindings into generated/.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";

const TARGET = "wasm32-unknown-unknown";
const BUILT = resolve(import.meta.dirname, "../../../target/web");

/** What a command prints, or nothing if it is missing or fails. */
function ask(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
  return status === 0 ? stdout.trim() : "";
}

function fromDebian(pack, suffix) {
  return ask("dpkg", "-L", pack).split("\n").find((it) => it.endsWith(suffix));
}

/** Debian has no such target, but its Rust can build the standard library for it from source. */
function toolchain() {
  const libraries = ask("rustc", "--print", "target-libdir", "--target", TARGET);
  if (existsSync(libraries) && readdirSync(libraries).length > 0) {
    return { cargo: "cargo", flags: [], env: {} };
  }
  const [cargo, rustc] = [fromDebian("cargo-web", "bin/cargo"), fromDebian("rustc-web", "bin/rustc")];
  const linker = join(ask("rustc", "--print", "target-libdir"), "../bin/rust-lld");
  if (cargo && rustc && ask("dpkg", "-s", "rust-web-src") && existsSync(linker)) {
    const env = { RUSTC: rustc, RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker };
    return { cargo, flags: ["-Zbuild-std=std,panic_abort"], env };
  }
  console.error(`The playground needs Rust's ${TARGET} target. Install it with
    rustup target add ${TARGET}
or, on Debian where rustup cannot fetch it, with
    apt-get install rustc-web cargo-web rust-web-src`);
  process.exit(2);
}

export function buildWasm() {
  const { cargo, flags, env } = toolchain();
  const run = (command, args, more) =>
    execFileSync(command, args, { stdio: "inherit", env: { ...process.env, CARGO_TARGET_DIR: BUILT, ...more } });
  run(cargo, ["build", "--release", "--locked", "--package=tinybasic-web", `--target=${TARGET}`, ...flags], env);
  const wasm = join(BUILT, TARGET, "release/tinybasic_web.wasm");
  run("cargo", ["run", "--locked", "--package=bind", "--", wasm, "generated"]);
}
