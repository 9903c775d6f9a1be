/** The arguments of `shortlog`, sorted by who needs them. */
export interface ShortlogArguments {
  /** All but our own, in their order, for `git shortlog`. */
  forGit: string[];
  /** -n, -s, -e and -w, which shape the output. */
  layout: string[];
  /** What selects the commits. */
  selection: string[];
  /** Those of them that are revisions or paths. */
  operands: string[];
  format: string;
  numbered: boolean;
  summary: boolean;
  committer: boolean;
  /** A `--group` that people cannot stand in for. */
  group: string | undefined;
  /** Git is to write to a file. */
  output: boolean;
  people: boolean;
  markdown: boolean;
  help: boolean;
}

const LONG_FLAGS = { numbered: "n", summary: "s", email: "e", committer: "c" };
const TAKES_VALUE =
  /^--(?:max-count|skip|since|after|until|before|author|grep|grep-reflog|glob|exclude|date|encoding|default|min-age|max-age)$/;
const NAMES_REVISIONS =
  /^--(?:all|branches|tags|remotes|glob|reflog|bisect|alternate-refs|not)(?:=|$)/;

export function sortArguments(args: readonly string[]): ShortlogArguments {
  const flags = new Set<string>();
  const own = new Set<string>();
  const sorted = { forGit: [] as string[], selection: [] as string[], operands: [] as string[] };
  let format = "%s";
  let wrap: string[] = [];
  let group: string | undefined;
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (/^(?:--people|--markdown|--help|-h|--debug|-d)$/.test(arg)) {
      own.add(arg);
      continue;
    }
    const isLast = arg === "--" || arg === "--end-of-options";
    const values = isLast ? rest.length : Number(TAKES_VALUE.test(arg) || arg === "--group");
    const whole = [arg, ...rest.splice(0, values)];
    sorted.forGit.push(...whole);

    const [, letters, width, count] = /^-(?=[nsecw])([nsec]*)(?:(w[\d,]*)|(\d+))?$/.exec(arg) ?? [];
    const [, negated, long] = /^--(no-)?(numbered|summary|email|committer)$/.exec(arg) ?? [];
    const [, given] = /^--(?:format|pretty)(?:$|=(.*))/s.exec(arg) ?? [];
    if (letters !== undefined) {
      for (const letter of letters) flags.add(letter);
      if (width) wrap = [`-${width}`];
      if (count) sorted.selection.push(`-${count}`);
    } else if (long) {
      flags[negated ? "delete" : "add"](LONG_FLAGS[long as keyof typeof LONG_FLAGS]);
    } else if (/^--(?:format|pretty|oneline)(?:=|$)/.test(arg)) {
      // With a named format such as "oneline", shortlog shows the subject.
      format = given && /%|^t?format:/.test(given) ? given.replace(/^t?format:/, "") : "%s";
    } else if (/^--group(?:=|$)/.test(arg)) {
      const by = whole[1] ?? arg.slice("--group=".length);
      if (by === "committer") flags.add("c");
      else if (by !== "author") group = by;
    } else {
      sorted.selection.push(...whole);
      if (arg === "--end-of-options") sorted.operands.push(...whole);
      else if (!arg.startsWith("-") || NAMES_REVISIONS.test(arg)) sorted.operands.push(arg);
    }
  }
  const shaping = ["n", "s", "e"].filter((flag) => flags.has(flag));
  return {
    ...sorted,
    layout: [...shaping.map((flag) => `-${flag}`), ...wrap],
    format,
    numbered: flags.has("n"),
    summary: flags.has("s"),
    committer: flags.has("c"),
    group,
    output: sorted.selection.some((arg) => /^--output(?:=|$)/.test(arg)),
    people: own.has("--people"),
    markdown: own.has("--markdown"),
    help: own.has("--help") || own.has("-h"),
  };
}
