import { isUtf8 } from "node:buffer";
import { join, posix } from "node:path";
import { watchPackage } from "../../config/metadata.ts";
import { CACHE_VARIABLES } from "../../forge/cache.ts";
import { serverVariables } from "../../forge/remote/endpoint.ts";
import { PACKAGE_KEY } from "../../integrations/hook-managers/hook-names.ts";
import { type ListFile, listsOf, watchFor } from "../../project/project.ts";
import type { WatchedEdits } from "../../targets/target.ts";
import { ATTRIBUTES_FILE, DEFAULT_FILES, resolveInRepo } from "../../util/files/paths.ts";
import { readIfPossible } from "../../util/files/read.ts";
import { DRIVER_KEY, driverScript, isDriverRegistered } from "../merge-driver/register.ts";
import type { StampInputs } from "./stamp.ts";

interface Input {
  kind: string;
  path: string;
  bytes: Buffer | undefined;
  watch?: WatchedEdits | undefined;
}

/** The stamp's lines about files and settings; `undefined` if the gate could not watch them. */
export function inputLines(
  run: StampInputs,
  idOf: (bytes: Buffer | undefined) => string,
): string[] | undefined {
  const { project, files, gitSettings, people } = run;
  const { repo, settings, configFile } = project;
  const contributors = listsOf(project).map((list) => list.contributors);
  const named = [
    ...settings.files.map((entry) => (typeof entry === "string" ? entry : entry.path)),
    ...contributors.filter((value) => typeof value === "string"),
  ];
  // The gate would watch only a symlink's target, and miss a change to the link itself.
  const isLinked = [...named, configFile ?? "."].some(
    (path) => (resolveInRepo(repo.root, path) || ".") !== posix.normalize(path),
  );
  if (isLinked || (configFile && !files.get(configFile))) return undefined;

  const inTree = [...files].map(([path, bytes]): Input => {
    const listFile = project.files.find((file) => file.path === path);
    const isManifest = posix.basename(path) === "package.json" && !named.includes(path);
    const watch =
      bytes && (listFile || isManifest) ? watchedEdits(run, bytes, listFile) : undefined;
    // In a project with a configuration, pre-commit reads only lists from the work tree.
    return { kind: listFile || !configFile ? "input" : "staged", path, bytes, watch };
  });
  const outside = (path: string): Input => ({ kind: "outside", path, bytes: readIfPossible(path) });
  const { remotes: { stateFile } = {}, forge } = people?.inputs ?? {};
  const cache = people?.inputs.userCache();
  const variables = [...(cache ? CACHE_VARIABLES : []), ...(forge ? serverVariables(forge) : [])];
  const inputs: Input[] = [
    ...inTree,
    outside(join(repo.commonDir, "shallow")),
    outside(driverScript(gitSettings)),
    ...(isDriverRegistered(gitSettings) ? [] : [outside(join(repo.root, ATTRIBUTES_FILE))]),
    ...(cache ? [{ kind: "outside", path: cache.file, bytes: cache.bytes }] : []),
    ...(stateFile ? [{ kind: "outside", ...stateFile }] : []),
    { kind: "git-config", path: join(repo.commonDir, "config"), bytes: gitSettings.bytes },
  ];
  const remotes = settings.forge === "none" ? [] : ["remote[.].+[.]url"];
  const defaults = run.documents && settings.files.length === 0 ? DEFAULT_FILES : [];
  const watchedKeys = new RegExp(`^(${[DRIVER_KEY, PACKAGE_KEY, ...remotes].join("|")})$`);
  return [
    ...inputs.map(({ kind, path }) => `${kind} ${path}`),
    ...defaults.map((name) => `any-case ${inAnyCase(name)}`),
    ...(run.documents ? project.globs : []).map((glob) => `glob ${glob}`),
    // gate.sh stops reading at this line. The rest is for gate.awk.
    `keys ${watchedKeys.source}`,
    ...[...gitSettings]
      .filter(([key]) => watchedKeys.test(key))
      .map(([key, value]) => `setting ${key}=${value}`.replace(/\/\/[^/]*@/, "//")),
    ...variables.map((name) => `variable ${name} ${process.env[name] ?? ""}`),
    ...inputs.flatMap(({ path, bytes, watch }) => [
      `id ${idOf(bytes)} ${path}`,
      ...(watch ? [`pattern ${watch.pattern}`, `ranges ${watch.ranges.flat().join(" ")}`] : []),
    ]),
  ];
}

/** Which edits of a list's file or of a package.json need a full run; `undefined` if all do. */
function watchedEdits(run: StampInputs, bytes: Buffer, file?: ListFile): WatchedEdits | undefined {
  const text = bytes.toString();
  // Git counts lines by LF alone, and outside UTF-8 any edit could change the detected encoding.
  if (!isUtf8(bytes) || /\0|\r(?!\n)/.test(text)) return undefined;
  if (!file || posix.basename(file.path) === "package.json") return watchPackage(text);
  const count = run.documents?.find(({ path }) => path === file.path)?.lists.length ?? 0;
  return watchFor(file, text, count);
}

function inAnyCase(name: string): string {
  return name.replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
}
