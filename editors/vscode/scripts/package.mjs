// Builds tinybasic.vsix for this platform, with the server and the interpreter inside.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { targetOf } from "./target.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
// On Windows npm is a batch file, which only a shell can start.
execFileSync("npm", ["ci", "--ignore-scripts"], { stdio: "inherit", shell: process.platform === "win32" });

const build = ["build", "--release", "--locked", "--bin=tinybasic", "--bin=tinybasic-lsp", "--message-format=json-render-diagnostics"];
const messages = execFileSync("cargo", build, { cwd: "../..", encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
rmSync("bin", { recursive: true, force: true });
mkdirSync("bin");
for (const { executable } of messages.trim().split("\n").map((line) => JSON.parse(line))) {
  if (executable) {
    copyFileSync(executable, join("bin", basename(executable)));
  }
}
copyFileSync("../../LICENSE", "LICENSE");

const esbuild = await import("esbuild");
await esbuild.build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  external: ["vscode"],
});

const osRelease = ["/etc/os-release", "/usr/lib/os-release"].find(existsSync);
const { createVSIX } = await import("@vscode/vsce");
await createVSIX({
  packagePath: "tinybasic.vsix",
  target: targetOf(process.platform, process.arch, osRelease ? readFileSync(osRelease, "utf8") : ""),
  dependencies: false,
  allowMissingRepository: true,
});
