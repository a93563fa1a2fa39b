// @ts-check

const TARGETS = ["win32-x64", "win32-arm64", "linux-x64", "linux-arm64", "linux-armhf", "alpine-x64", "alpine-arm64", "darwin-x64", "darwin-arm64"];

/**
 * VS Code's name for a platform. Where it has none, a package names no target.
 * @param {string} platform Node's name for the system
 * @param {string} arch Node's name for the processor
 * @param {string} osRelease The text of /etc/os-release, by which VS Code itself knows Alpine
 * @returns {string | undefined}
 */
export function targetOf(platform, arch, osRelease) {
  const system = platform === "linux" && /^ID="?alpine"?$/m.test(osRelease) ? "alpine" : platform;
  const target = `${system}-${arch === "arm" ? "armhf" : arch}`;
  return TARGETS.includes(target) ? target : undefined;
}
