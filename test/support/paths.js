import { execFileSync } from "node:child_process";
import { statSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { tempDir } from "./environment.js";

export function which(command) {
  return execFileSync("sh", ["-c", `command -v ${command} || true`], { encoding: "utf8" }).trim();
}

/** A PATH such as a desktop client has: git and the basic tools, but no Node. */
export function pathWithoutNode() {
  const folder = tempDir();
  for (const tool of ["git", "sh", "env", "dirname", "basename"])
    symlinkSync(which(tool), join(folder, tool));
  return folder;
}

/** A PATH on which `node` counts its starts. `tools` are further commands, by their real ones. */
export function countingNode(tools = {}) {
  const folder = tempDir();
  const log = join(folder, "starts");
  writeFileSync(log, "");
  const script = `#!/bin/sh\necho >>"${log}"\nexec "${process.execPath}" "$@"\n`;
  writeFileSync(join(folder, "node"), script, { mode: 0o755 });
  for (const [name, real] of Object.entries(tools)) symlinkSync(which(real), join(folder, name));
  return { path: folder + delimiter + process.env.PATH, log, starts: () => statSync(log).size };
}
