// Serves dist/ to this machine alone.
import { existsSync } from "node:fs";

const servedir = `${import.meta.dirname}/../dist`;
if (!existsSync(servedir)) {
  await import("./build.mjs");
}
const { context } = await import("esbuild");
const { port } = await (await context({})).serve({ servedir, host: "127.0.0.1" });
console.log(`The playground is at http://127.0.0.1:${port}/`);
