import { isRecord } from "../collections.ts";
import { cleanText } from "../text/clean.ts";
import type { Account, ForgeProject } from "./forge.ts";

/** The forge gave no usable answer. The message goes on from the forge's name. */
export class ForgeFailure extends Error {}

/** The value at `path` in a reply; `undefined` if the reply has another shape. */
export function dig(value: unknown, ...path: string[]): unknown {
  return path.reduce((inner, key) => (isRecord(inner) ? inner[key] : undefined), value);
}

export function accountOf(
  { kind, host }: ForgeProject,
  user: { id: unknown; login: unknown; name?: unknown; bot?: boolean },
): Account {
  const login = typeof user.login === "string" ? cleanText(user.login).replaceAll(" ", "") : "";
  const id = /(?:^|\/)(\d{1,20})$/.exec(String(user.id))?.[1];
  if (!login) throw unexpected();
  const name = typeof user.name === "string" ? cleanText(user.name) : "";
  return { forge: kind, host, id, login, name: name || undefined, bot: user.bot ?? false };
}

export function unexpected(): ForgeFailure {
  return new ForgeFailure("sent a reply that its API does not describe. Check --forge.");
}

export function projectPath({ project = "" }: ForgeProject): string {
  return project.split("/").map(encodeURIComponent).join("/");
}
