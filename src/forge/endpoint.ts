import { UserError } from "../errors.ts";
import type { ForgeProject } from "./forge.ts";
import { forgeAt, forgeOf } from "./registry.ts";

/** Where a forge's API is, and the token that may go there. */
export interface Endpoint {
  rest: string;
  graphql: string;
  token: string | undefined;
  /** How the user can give a token. */
  tokenHint: string;
}

export async function endpointOf(project: ForgeProject): Promise<Endpoint> {
  const { host, scheme, assumed } = project;
  const forge = forgeOf(project.kind);
  const { variables, selfHostedVariables, hostVariables, signIn } = forge.tokens;
  const override = apiOverride();
  const isPublic = forgeAt(host) === forge;
  const rest = override ?? forge.api(project, isPublic);
  const names = (!isPublic && selfHostedVariables) || variables;
  const named = hostVariables.flatMap((name) => originIn(process.env[name]) ?? []);
  // A token for a server that the user has named is for that server alone. And where a forge has
  // several public servers, a repository's file must not choose the one that gets the token.
  const isForPublic =
    selfHostedVariables !== undefined ||
    (named.length === 0 && !(assumed && forge.hosts.length > 1));
  const origin = `${scheme}://${host}`;
  const trusted = override !== undefined || named.includes(origin) || (isPublic && isForPublic);

  const given = trusted ? names.map((name) => process.env[name]?.trim()).find(Boolean) : undefined;
  const toSet = trusted ? names[0] : `${names[0]} and ${hostVariables[0]}=${origin}`;
  return {
    rest,
    graphql: `${rest.replace(/\/v[34]$/, "")}/graphql`,
    token: given ?? (trusted || scheme === "https" ? await signIn?.tokenFor(host) : undefined),
    tokenHint: `set ${toSet}${signIn ? `, or run \`${signIn.command}\`` : ""}`,
  };
}

function apiOverride(): string | undefined {
  const url = process.env.MD_AUTHORS_API_URL;
  if (!url) return undefined;
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return url.replace(/\/$/, "");
  throw new UserError("MD_AUTHORS_API_URL is not an http(s) URL.", {
    hint: "Set it to the base of the REST API, or unset it.",
  });
}

function originIn(value: string | undefined): string | undefined {
  const url = value?.includes("://") ? value : `https://${value}`;
  return value && URL.canParse(url) ? new URL(url).origin : undefined;
}
