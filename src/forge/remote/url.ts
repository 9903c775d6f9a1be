import { forgeAt } from "../registry.ts";

/** A parsed URL of a remote or a server, without credentials. */
export interface Address {
  scheme: "https" | "http" | "ssh";
  /** The host includes the port, unless that is an ssh port or the scheme's default. */
  host: string;
  parts: string[];
}

const HOST = String.raw`\[[\da-f:.]+\]|\w[\w.-]*`;
const URL_FORM = new RegExp(
  String.raw`^(?:git\+)?(https?|ssh|git)(?:\+git)?://(?:[^/]*@)?(${HOST})(?::(\d*))?(?:/(.*))?$`,
  "i",
);
// A host of one letter is a Windows drive. Brackets can hold a port, as in [git@host:22]:path.
const SCP_FORM =
  /^(?:\[(?:[^/@]*@)?(\w[\w.-]*)(?::\d+)?\]|(?:[^/@]*@)?(\w[\w.-]+)):(?!:|\/\/)(.+)$/;
const USUAL_PORTS: Record<string, string> = { http: "80", https: "443" };

/** Parses a remote's URL; `undefined` for a local path or a URL that needs a remote helper. */
export function parseRemote(url: string): Address | undefined {
  const [, protocol = "ssh", urlHost, port, urlPath] = URL_FORM.exec(url) ?? [];
  const [, bracketed, scpHost = bracketed, scpPath] = urlHost ? [] : (SCP_FORM.exec(url) ?? []);
  const name = urlHost ?? scpHost;
  if (!name) return undefined;
  const scheme = /^https?$/i.test(protocol) ? (protocol.toLowerCase() as "http" | "https") : "ssh";
  const path = (urlPath ?? scpPath ?? "").replace(/\.git\/*$/, "");
  const hasPort = scheme !== "ssh" && port && port !== USUAL_PORTS[scheme];
  const host = webHost(name);
  return {
    scheme,
    host: hasPort && !forgeAt(host) ? `${host}:${port}` : host,
    parts: path.split("/").filter((part) => !/^\.{0,2}$/.test(part)),
  };
}

/** Parses the value of a host variable, which may lack the scheme. */
export function parseServer(value: string): Address | undefined {
  const server = parseRemote(value.includes("://") ? value.trim() : `https://${value.trim()}`);
  return server?.scheme === "ssh" ? undefined : server;
}

/** Normalises a host. Public forges have further names, mostly for ssh on another port. */
export function webHost(name: string): string {
  const host = name.toLowerCase().replace(/\.$/, "");
  const bare = host.replace(/^(?:ssh|altssh|www)\./, "");
  return forgeAt(bare) ? bare : host;
}
