import type { ListConfig } from "../../../config/schema/list.ts";
import type { FileEntry } from "../../../config/types.ts";
import { type People, readPeople } from "../../../project/people.ts";
import { isShared, type ListFile, type Project } from "../../../project/project.ts";
import { formatOfEntry } from "../../../render/registry.ts";
import { markers, withNewMarkers } from "../../../targets/document/markers.ts";
import { namedTarget, targetOf } from "../../../targets/registry.ts";
import type { List } from "../../../targets/target.ts";
import { getOrCreate } from "../../../util/collections.ts";
import { UserError } from "../../../util/errors.ts";
import type { Workspace } from "../../../workspace/workspace.ts";
import { type AdoptableList, type FileScan, isTextFile, scanFile } from "./scan-file.ts";

const NO_PEOPLE = { everyone: () => [], shallow: false };
const PLAIN_FORMAT = "{name} <{email}>";

/** For `init`: finds the list in a file, or makes a place for a new list. */
export class ListFinder {
  /** The lists that were maintained by hand until now, by path. */
  readonly adopted = new Map<string, AdoptableList>();
  readonly #scans = new Map<string, FileScan>();
  #people: Promise<People> | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly project: Project,
  ) {}

  /** Whether the file's present settings are enough to find its lists. */
  isReady(path: string): boolean {
    // Only a list between markers needs a place made for it.
    return this.#fileAt(path).lists.every((it) => targetOf(it) !== markers || this.#firstList(it));
  }

  hasMarkers(path: string): boolean {
    const config = { ...this.project.settings, path };
    return isTextFile(path) && targetOf(config) === markers && Boolean(this.#firstList(config));
  }

  async scan(path: string): Promise<FileScan> {
    const { mainList } = this.project;
    const people = await this.#readPeople();
    const known = { everyone: () => people.everyone(mainList), shallow: people.shallow };
    const file = this.workspace.textFile(path);
    return getOrCreate(this.#scans, path, () => scanFile(file, { ...mainList, path }, known));
  }

  /** Returns the file's entry for `files`. If the file has no list, first makes a place for one. */
  async ensurePlace(path: string): Promise<FileEntry | string> {
    if (namedTarget(path)) return this.#adoptDataFile(path);
    if (this.isReady(path)) return path;
    const isNew = isTextFile(path) && this.workspace.read(path) === undefined;
    const scan: FileScan =
      isNew || isShared(this.#fileAt(path)) ? { kind: "blank" } : await this.scan(path);
    if (scan.kind === "list") {
      this.adopted.set(path, scan);
      const { sort, ...settings } = scan.settings;
      const isUsual = sort === undefined || sort === this.project.settings.sort;
      return { path, ...settings, ...(!isUsual && { sort }) };
    }
    const text =
      scan.kind === "unreadable" ? undefined : withNewMarkers(this.workspace.textFile(path));
    if (text !== undefined) {
      this.workspace.write(path, text);
      return path;
    }
    if (scan.kind === "blank") return { path, whole: true, format: PLAIN_FORMAT };
    const why = "why" in scan ? scan.why : "holds no list of people";
    throw new UserError(`${path} ${why}.`, {
      hint: "Nothing was changed. Name a text file that has one person to a line, or a new one, as in `md-authors-hook init AUTHORS.md`.",
    });
  }

  /** The files that hold a list. Pass the project as read with its new configuration. */
  pathsWithLists({ files, settings }: Project): string[] {
    const areDefaults = settings.files.length === 0;
    const showsList = ({ path, derivedFrom }: ListFile): boolean =>
      this.workspace.exists(path) && Boolean(derivedFrom?.read(this.workspace.textFile(path))[0]);
    return files
      .filter((it) => !it.optional || (areDefaults && this.isReady(it.path)) || showsList(it))
      .map(({ path }) => path);
  }

  /** The format of the list between the file's markers, so that `init` can keep that format. */
  formatIn(path: string): string {
    const list = this.#firstList({ ...this.project.settings, path });
    return formatOfEntry(list?.entries[0]?.text.trimStart() ?? "").name;
  }

  /** The date for `--since now`. It excludes everyone so far, even if a clock ran a little fast. */
  async sinceNow(): Promise<string> {
    const { history } = (await this.#readPeople()).inputs;
    const latest = history.reduce((time, { first }) => Math.max(time, first.time), 0);
    const now = Math.floor(Date.now() / 1000);
    const seconds = latest >= now && latest < now + 3600 ? latest + 1 : now;
    return new Date(seconds * 1000).toISOString().replace(".000", "");
  }

  async #adoptDataFile(path: string): Promise<FileEntry> {
    const scan = this.workspace.exists(path) ? await this.scan(path) : undefined;
    if (scan?.kind !== "list") {
      throw new UserError(`${path} does not exist.`, {
        hint: "Nothing was changed. We add people to such a file, but do not make one.",
      });
    }
    this.adopted.set(path, scan);
    return { path, ...scan.settings };
  }

  #readPeople(): Promise<People> {
    this.#people ??= readPeople(this.project, { lists: [this.project.mainList] });
    return this.#people;
  }

  #fileAt(path: string): ListFile {
    const { files, settings } = this.project;
    const unconfigured = { path, lists: [{ ...settings, path }], optional: false };
    return files.find((each) => each.path === path) ?? unconfigured;
  }

  #firstList(config: ListConfig): List | undefined {
    return targetOf(config).read(this.workspace.textFile(config.path), config, NO_PEOPLE)[0];
  }
}
