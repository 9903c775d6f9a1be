import { readdirSync } from "node:fs";
import { isAbsolute, join, posix } from "node:path";
import { ifPossible, UserError } from "../errors.ts";

/** Refuses a path in the wrong letter case, which would work on macOS but fail in CI on Linux. */
export function assertExactCase(root: string, path: string, key: string): void {
  if (isAbsolute(path)) return;
  const given = posix.normalize(path.replaceAll("\\", "/")).normalize("NFC").split("/");
  const found: string[] = [];
  for (const part of given) {
    const listed = ifPossible(() => readdirSync(join(root, ...found))) ?? [];
    const names = listed.map((name) => name.normalize("NFC"));
    const other = names.find((name) => name.toLowerCase() === part.toLowerCase());
    found.push(names.includes(part) ? part : (other ?? part));
  }
  if (found.join("/") === given.join("/")) return;
  throw new UserError(`"${key}" has ${path}, but it is spelt ${found.join("/")}.`, {
    hint: "Use that spelling: on Linux, letter case makes it another file.",
  });
}
