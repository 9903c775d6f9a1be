import { UserError } from "../../util/errors.ts";
import type { Forge, ForgeProject } from "../forge.ts";
import { forgeAt, forgeOf } from "../registry.ts";
import { baseOf, urlOf } from "./site.ts";
import { type Address, parseServer } from "./url.ts";

const OVERRIDE_VARIABLE = "MD_AUTHORS_API_URL";

/** The URLs of a server's API, and the token that may be sent there. */
export interface Endpoint {
  rest: string;
  graphql: string;
  token: string | undefined;
  /** How the user can give a token. */
  tokenHint: string;
}

export async function endpointOf(project: ForgeProject): Promise<Endpoint> {
  const { host, scheme, from } = project;
  const forge = forgeOf(project.forge);
  const { variables, selfHostedVariables, hostVariables, signIn } = forge.tokens;
  const override = apiOverride();
  const isPublic = forgeAt(host) === forge;
  const rest = override ?? forge.api(project, isPublic);
  const names = (!isPublic && selfHostedVariables) || variables;
  const named = namedServers(forge);
  // If a forge has the same token variable for all servers, the token is only for the server that
  // the user has named, or else for the public server of a remote. A file in the repository must
  // never decide where a token is sent.
  const isForPublic =
    selfHostedVariables !== undefined || (named.length === 0 && from === "remote");
  const isNamed = named.some((server) => server.scheme === scheme && server.host === host);
  const trusted = override !== undefined || isNamed || (isPublic && isForPublic);

  const given = trusted ? names.map((name) => process.env[name]?.trim()).find(Boolean) : undefined;
  const toSet = trusted ? names[0] : `${names[0]} and ${hostVariables[0]}=${urlOf(project)}`;
  return {
    rest,
    graphql: `${rest.replace(/\/v[34]$/, "")}/graphql`,
    token: given ?? (trusted || scheme === "https" ? await signIn?.tokenFor(host) : undefined),
    tokenHint: `set ${toSet}${signIn ? `, or run \`${signIn.command}\`` : ""}`,
  };
}

/** The servers of this forge that the user's environment names. */
export function namedServers({ tokens }: Forge): Address[] {
  return tokens.hostVariables.flatMap((name) => parseServer(process.env[name] ?? "") ?? []);
}

/** The environment variables that could change which server is found for the project. */
export function serverVariables({ forge, host, from }: ForgeProject): string[] {
  const isPublicRemote = from === "remote" && forgeAt(host);
  return isPublicRemote ? [] : [...forgeOf(forge).tokens.hostVariables, OVERRIDE_VARIABLE];
}

/** The base path in MD_AUTHORS_API_URL, which is whatever precedes "/api/VERSION". */
export function overriddenBase(): string | undefined {
  const parts = parseServer(process.env[OVERRIDE_VARIABLE] ?? "")?.parts ?? [];
  return parts.at(-2) === "api" ? baseOf(parts.slice(0, -2)) : undefined;
}

function apiOverride(): string | undefined {
  const url = process.env[OVERRIDE_VARIABLE];
  if (!url) return undefined;
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return url.replace(/\/$/, "");
  throw new UserError(`${OVERRIDE_VARIABLE} is not an http(s) URL.`, {
    hint: "Set it to the base of the REST API, or unset it.",
  });
}
