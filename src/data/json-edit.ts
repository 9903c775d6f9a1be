import { isRecord } from "../collections.ts";
import { parseJson } from "../config/parse.ts";
import { library } from "../package.ts";
import type { Workspace } from "../setup/workspace.ts";
import { lineEnding } from "../text/lines.ts";

export function readJson(workspace: Workspace, file: string): Record<string, unknown> {
  const value = parseJson(file, workspace.read(file) ?? "{}");
  return isRecord(value) ? value : {};
}

/** Sets one value, or removes it if `undefined`. The rest of the file keeps its layout. */
export function editJson(workspace: Workspace, file: string, path: string[], value: unknown): void {
  const { applyEdits, modify } = library<typeof import("jsonc-parser")>("jsonc-parser");
  const text = workspace.read(file) ?? "{}\n";
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0];
  const formatting = {
    insertSpaces: !indent?.includes("\t"),
    tabSize: indent?.length ?? 2,
    eol: lineEnding(text),
  };
  // The library reformats the lines that it touches, which in a one-line file is all of it.
  const options = indent || !text.includes('"') ? { formattingOptions: formatting } : {};
  workspace.write(file, applyEdits(text, modify(text, path, value, options)));
}
