import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

const MODULE = new URL("../../dist/git/parent-processes.js", import.meta.url);
// Above any real process id, so /proc has no entry for it.
const PARENT = 9_000_001;
const UNKNOWN = { commands: [], isExact: false };
const options = { skip: process.platform === "win32" };

/** Calls `parentProcesses` with each of `calls`, where a fake `program` prints `lines`. */
function readParents(platform, program, lines, calls) {
  const folder = mkdtempSync(join(tmpdir(), "md-authors-test-"));
  const script = `#!/bin/sh\n/bin/cat <<'END'\n${lines.join("\n")}\nEND\n`;
  writeFileSync(join(folder, program), script, { mode: 0o755 });
  const code = `
    const { parentProcesses } = await import("${MODULE}");
    Object.defineProperty(process, "platform", { value: "${platform}" });
    delete process.ppid;
    process.ppid = ${PARENT};
    console.log(JSON.stringify(${JSON.stringify(calls)}.map((slow) => parentProcesses(slow))));`;
  try {
    const env = { PATH: folder };
    return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", code], { env }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test("without /proc, ps gives the commands up to git", options, () => {
  const lines = [
    "    5     1 -zsh",
    "   70     5 /Applications/Git Tools/bin/git commit --amend",
    `${PARENT}    70 /bin/sh .git/hooks/pre-commit`,
  ];
  const commands = [
    ["/bin/sh", ".git/hooks/pre-commit"],
    ["/Applications/Git", "Tools/bin/git", "commit", "--amend"],
  ];
  assert.deepEqual(readParents("darwin", "ps", lines, [false]), [{ commands, isExact: false }]);
  assert.deepEqual(readParents("darwin", "ps", lines.toSpliced(1, 1), [false]), [UNKNOWN]);
});

test("on Windows, PowerShell runs only on request, and its result is kept", options, () => {
  const lines = [
    `70 5 "C:\\Program Files\\Git\\git.exe" commit -m "not --amend"\r`,
    `${PARENT} 70 sh .git/hooks/pre-commit\r`,
  ];
  const commands = [
    ["sh", ".git/hooks/pre-commit"],
    ["C:\\Program Files\\Git\\git.exe", "commit", "-m", "not --amend"],
  ];
  const found = { commands, isExact: true };
  const results = readParents("win32", "powershell.exe", lines, [false, true, false]);
  assert.deepEqual(results, [UNKNOWN, found, found]);
});
