import type { ForgeProject } from "./forge.ts";
import { forgeAt, forgeOf } from "./registry.ts";

interface Remote {
  host: string;
  scheme: "https" | "http" | "ssh";
  path: string;
}

const REMOTE_RANKS = ["upstream", "github", "origin"];
const URL_FORM = /^(https?|ssh|git|git\+ssh):\/\/(?:[^/]*@)?([\w.-]+)(:\d+)?\/(.+)$/i;
const SCP_FORM = /^(?:[^/@]*@)?([\w.-]{2,}):(?![:]|\/\/)(.+)$/;

/** `gitSettings` are the clone's own: no file in the repository can name a host. */
export function findForge(
  settings: { forge: string; project: string | null | false },
  gitSettings: ReadonlyMap<string, string>,
): ForgeProject | undefined {
  if (settings.forge === "none") return undefined;
  const remotes = rankedRemotes(gitSettings);
  const named = settings.forge === "auto" ? undefined : forgeOf(settings.forge);
  const known = remotes.find(({ host }) => (named ? forgeAt(host) === named : forgeAt(host)));
  const forge = named ?? (known && forgeAt(known.host));
  if (!forge) return undefined;

  const remote = known ?? remotes.find(({ host }) => !forgeAt(host));
  // "work:owner/name" is an alias from ~/.ssh/config, which says nothing about the web host.
  const isAlias = remote?.scheme === "ssh" && !remote.host.includes(".");
  const path = remote?.path.split("/").slice(forge.hasSubgroups ? 0 : -2);
  return {
    kind: forge.kind,
    host: remote && !isAlias ? remote.host : forge.hosts[0],
    assumed: !remote || isAlias,
    scheme: remote?.scheme === "http" && !known ? "http" : "https",
    project: settings.project === false ? undefined : (settings.project ?? path?.join("/")),
  };
}

/** The server that the clone comes from, whatever runs on it. */
export function originHost(gitSettings: ReadonlyMap<string, string>): string | undefined {
  return rankedRemotes(gitSettings)[0]?.host;
}

/** The host and path in a remote's URL, without credentials. A local path has none. */
function parseRemote(url: string): Remote | undefined {
  const [, protocol = "ssh", urlHost, port = "", urlPath] = URL_FORM.exec(url) ?? [];
  const [, scpHost, scpPath] = urlHost ? [] : (SCP_FORM.exec(url) ?? []);
  const name = (urlHost ?? scpHost)?.toLowerCase();
  const parts = (urlPath ?? scpPath ?? "").split("/").filter(Boolean);
  if (!name || parts.length < 2) return undefined;
  const scheme = /^https?$/i.test(protocol) ? (protocol.toLowerCase() as "http" | "https") : "ssh";
  // Forges serve ssh under a second name, and "github.com-work" is the usual ssh alias.
  const bare = name.replace(/^(?:ssh|altssh|www)\.|-\w+$/g, "");
  const host = forgeAt(bare) ? bare : name + (scheme === "ssh" ? "" : port);
  return { host, scheme, path: parts.join("/").replace(/\.git$/, "") };
}

function rankedRemotes(gitSettings: ReadonlyMap<string, string>): Remote[] {
  const names = [...gitSettings.keys()].flatMap(
    (key) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? [],
  );
  return [...new Set([...REMOTE_RANKS, ...names])].flatMap(
    (name) => parseRemote(gitSettings.get(`remote.${name}.url`) ?? "") ?? [],
  );
}
