import type { FileEntry } from "../config/types.ts";
import { UserError } from "../errors.ts";
import { type People, readPeople } from "../lists/people.ts";
import { isShared, type ListFile, type Project } from "../lists/project.ts";
import { formatOfEntry } from "../render/registry.ts";
import type { ListConfig } from "../settings/list.ts";
import { type Adoptable, examine, type Holding, isTextFile } from "../targets/adoption.ts";
import { markers, withNewMarkers } from "../targets/markers.ts";
import { namedTarget, targetOf } from "../targets/registry.ts";
import type { List } from "../targets/target.ts";
import type { Workspace } from "./workspace.ts";

const NOBODY = { everyone: () => [], shallow: false };
const PLAIN_FORMAT = "{name} <{email}>";

/** Finds or makes the place for a list in one file after another. */
export class Places {
  readonly workspace: Workspace;
  /** The lists that were kept by hand until now, by their files. */
  readonly adopted = new Map<string, Adoptable>();
  readonly #project: Project;
  readonly #holdings = new Map<string, Holding>();
  #people: Promise<People> | undefined;

  constructor(workspace: Workspace, project: Project) {
    this.workspace = workspace;
    this.#project = project;
  }

  /** Whether the settings that a file has already lead to its lists. */
  isReady(path: string): boolean {
    // Only a list between markers needs a place made for it.
    return this.#fileAt(path).lists.every((it) => targetOf(it) !== markers || this.#firstList(it));
  }

  hasMarkers(path: string): boolean {
    const config = { ...this.#project.settings, path };
    return isTextFile(path) && targetOf(config) === markers && Boolean(this.#firstList(config));
  }

  async examine(path: string): Promise<Holding> {
    const known = this.#holdings.get(path);
    if (known) return known;
    const { mainList } = this.#project;
    const people = await this.#readPeople();
    const everyone = (): ReturnType<People["everyone"]> => people.everyone(mainList);
    const file = this.workspace.textFile(path);
    const holding = examine(file, { ...mainList, path }, { everyone, shallow: people.shallow });
    this.#holdings.set(path, holding);
    return holding;
  }

  /** The file's entry for `files`. Where it has no list, this makes a place for one. */
  async settle(path: string): Promise<FileEntry | string> {
    if (namedTarget(path)) return this.#settleData(path);
    if (this.isReady(path)) return path;
    const isNew = isTextFile(path) && this.workspace.read(path) === undefined;
    const holding: Holding =
      isNew || isShared(this.#fileAt(path)) ? { kind: "blank" } : await this.examine(path);
    if (holding.kind === "list") {
      this.adopted.set(path, holding);
      const { sort, ...settings } = holding.settings;
      const isUsual = sort === undefined || sort === this.#project.settings.sort;
      return { path, ...settings, ...(!isUsual && { sort }) };
    }
    const text =
      holding.kind === "unreadable" ? undefined : withNewMarkers(this.workspace.textFile(path));
    if (text !== undefined) {
      this.workspace.write(path, text);
      return path;
    }
    if (holding.kind === "blank") return { path, whole: true, format: PLAIN_FORMAT };
    const why = "why" in holding ? holding.why : "holds no list of people";
    throw new UserError(`${path} ${why}.`, {
      hint: "Nothing was changed. Name a text file that has one person to a line, or a new one, as in `md-authors-hook init AUTHORS.md`.",
    });
  }

  /** What holds a list in `project`, which is this one with its new configuration. */
  pathsIn({ files, settings, globs }: Project): Record<"paths" | "globs", string[]> {
    const areDefaults = settings.files.length === 0;
    const showsList = ({ path, derivedFrom }: ListFile): boolean =>
      this.workspace.exists(path) && Boolean(derivedFrom?.read(this.workspace.textFile(path))[0]);
    const holding = files.filter(
      (it) => !it.optional || (areDefaults && this.isReady(it.path)) || showsList(it),
    );
    return { paths: holding.map(({ path }) => path), globs };
  }

  /** A list between markers keeps its look. */
  formatIn(path: string): string {
    const list = this.#firstList({ ...this.#project.settings, path });
    return formatOfEntry(list?.entries[0]?.text.trimStart() ?? "").name;
  }

  /** The moment for `since` that leaves out everyone so far, even if a clock was ahead. */
  async now(): Promise<string> {
    const { history } = (await this.#readPeople()).inputs;
    const latest = history.reduce((time, { first }) => Math.max(time, first.time), 0);
    const now = Math.floor(Date.now() / 1000);
    const seconds = latest >= now && latest < now + 3600 ? latest + 1 : now;
    return new Date(seconds * 1000).toISOString().replace(".000", "");
  }

  async #settleData(path: string): Promise<FileEntry> {
    const holding = this.workspace.exists(path) ? await this.examine(path) : undefined;
    if (holding?.kind !== "list") {
      throw new UserError(`${path} does not exist.`, {
        hint: "Nothing was changed. We add people to such a file, but do not make one.",
      });
    }
    this.adopted.set(path, holding);
    return { path, ...holding.settings };
  }

  #readPeople(): Promise<People> {
    this.#people ??= readPeople(this.#project, { lists: [this.#project.mainList] });
    return this.#people;
  }

  #fileAt(path: string): ListFile {
    const { files, settings } = this.#project;
    const unconfigured = { path, lists: [{ ...settings, path }], optional: false };
    return files.find((each) => each.path === path) ?? unconfigured;
  }

  #firstList(config: ListConfig): List | undefined {
    return targetOf(config).read(this.workspace.textFile(config.path), config, NOBODY)[0];
  }
}
