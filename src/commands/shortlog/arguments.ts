/** The arguments of `shortlog`, grouped by what they are used for. */
export interface ShortlogArguments {
  /** The arguments for `git shortlog`, in their order: all but our own flags. */
  forGit: string[];
  /** The flags -n, -s, -e and -w, which shape the output. */
  layoutFlags: string[];
  /** The arguments that select the commits. */
  selection: string[];
  /** The revisions and paths in `selection`. */
  operands: string[];
  format: string;
  /** The given flags that we read ourselves, in their long form: --summary, --markdown. */
  flags: ReadonlySet<string>;
  /** The value of `--group`, unless it is "author" or "committer". */
  group: string | undefined;
}

const LONG_NAMES = { n: "--numbered", s: "--summary", e: "--email", c: "--committer" };
const TAKES_VALUE =
  /^--(?:max-count|skip|since|after|until|before|author|grep|grep-reflog|glob|exclude|date|encoding|default|min-age|max-age)$/;
const NAMES_REVISIONS =
  /^--(?:all|branches|tags|remotes|glob|reflog|bisect|alternate-refs|not)(?:=|$)/;

export function parseShortlogArguments(args: readonly string[]): ShortlogArguments {
  const flags = new Set<string>();
  const grouped = { forGit: [] as string[], selection: [] as string[], operands: [] as string[] };
  let format = "%s";
  let wrap: string[] = [];
  let group: string | undefined;
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (/^(?:--people|--markdown|--help|-h|--debug|-d)$/.test(arg)) {
      flags.add(arg === "-h" ? "--help" : arg);
      continue;
    }
    const isLast = arg === "--" || arg === "--end-of-options";
    const values = isLast ? rest.length : Number(TAKES_VALUE.test(arg) || arg === "--group");
    const whole = [arg, ...rest.splice(0, values)];
    grouped.forGit.push(...whole);

    const [, letters, width, count] = /^-(?=[nsecw])([nsec]*)(?:(w[\d,]*)|(\d+))?$/.exec(arg) ?? [];
    const [, negated, long] = /^--(no-)?(numbered|summary|email|committer)$/.exec(arg) ?? [];
    const [, given] = /^--(?:format|pretty)(?:$|=(.*))/s.exec(arg) ?? [];
    if (letters !== undefined) {
      for (const letter of letters) flags.add(LONG_NAMES[letter as keyof typeof LONG_NAMES]);
      if (width) wrap = [`-${width}`];
      if (count) grouped.selection.push(`-${count}`);
    } else if (long) {
      flags[negated ? "delete" : "add"](`--${long}`);
    } else if (/^--(?:format|pretty|oneline)(?:=|$)/.test(arg)) {
      // With a named format such as "oneline", shortlog shows the subject.
      format = given && /%|^t?format:/.test(given) ? given.replace(/^t?format:/, "") : "%s";
    } else if (/^--group(?:=|$)/.test(arg)) {
      const by = whole[1] ?? arg.slice("--group=".length);
      if (by === "committer") flags.add("--committer");
      else if (by !== "author") group = by;
    } else {
      grouped.selection.push(...whole);
      if (arg === "--end-of-options") grouped.operands.push(...whole);
      else if (!arg.startsWith("-") || NAMES_REVISIONS.test(arg)) grouped.operands.push(arg);
    }
  }
  const shaping = ["--numbered", "--summary", "--email"].filter((flag) => flags.has(flag));
  return { ...grouped, layoutFlags: [...shaping, ...wrap], format, flags, group };
}
