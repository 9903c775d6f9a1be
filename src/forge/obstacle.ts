import type { Obstacle } from "../util/errors.ts";
import type { ForgeProject } from "./forge.ts";
import { forgeOf } from "./registry.ts";

/** Why the logins cannot be looked up even when online, and what the user can do about it. */
export function obstacleTo(project: ForgeProject): Obstacle | undefined {
  const { label, tokens } = forgeOf(project.forge);
  if (project.from === "nowhere") {
    return {
      why: `no ${label} server is known for "${project.host}"`,
      fix: `Set ${tokens.hostVariables[0]} to the server's URL`,
    };
  }
  if (project.project) return undefined;
  return {
    why: `no project is known on ${label}`,
    fix: 'Add a git remote for it, or set "project: OWNER/NAME" (or --project)',
  };
}
