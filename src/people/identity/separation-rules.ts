/** What a project has decided about namesakes, in `keepApart` and in its mailmap. */

import type { Mailmap } from "../mailmap/mailmap.ts";
import { patternMatcher } from "../patterns.ts";
import type { SeparationRules } from "./alias-sets.ts";
import type { Alias } from "./aliases.ts";

export function separationRulesFor(
  aliases: readonly Alias[],
  mailmap: Mailmap,
  keepApart: readonly string[],
): SeparationRules {
  const matches = keepApart.length > 0 ? patternMatcher(keepApart) : undefined;
  const listed = listedAddresses(aliases, mailmap);
  return ({ raw, mapped, addressKey, whyAddressIsIgnored, entry }) => ({
    isListed: !entry && listed.has(addressKey),
    isKeptApart:
      whyAddressIsIgnored === "kept apart" ||
      Boolean(matches?.(raw.email) ?? matches?.(mapped.email)),
  });
}

/**
 * The addresses that the mailmap treats as separate people: it maps another address to them, or has
 * a line for them that changes nothing. A line that corrects a name does not count, since many
 * projects give two addresses the same name in order to join them.
 */
function listedAddresses(aliases: readonly Alias[], mailmap: Mailmap): Set<string> {
  const listed = new Set<string>();
  const named = aliases.filter(({ mapping }) => mapping.name);
  for (const { addressKey } of named) listed.add(addressKey);
  for (const { addressKey, raw, mapped } of named)
    if (raw.name !== mapped.name) listed.delete(addressKey);
  for (const target of mailmap.targets()) listed.add(target.toLowerCase());
  listed.delete("");
  return listed;
}
