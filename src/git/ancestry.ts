import { readIfPossible } from "../files/read.ts";

const MAX_GENERATIONS = 16;

/**
 * The arguments of the processes between this one and the git command that started it, nearest
 * first, that command last. Git tells a hook too little, and only Linux lets us look cheaply:
 * elsewhere, and where no git is found, the list is empty.
 */
export function processesUpToGit(): string[][] {
  const found: string[][] = [];
  let pid = String(process.ppid);
  while (found.length < MAX_GENERATIONS) {
    const args = readIfPossible(`/proc/${pid}/cmdline`)?.toString().split("\0");
    const stat = readIfPossible(`/proc/${pid}/stat`)?.toString();
    if (!args || !stat) break;
    found.push(args);
    // "pid (name) state ppid ...", where the name may hold spaces. The first argument would not
    // tell git: npm, for one, puts its whole command line there.
    if (/^\d+ \(git(?:-commit)?\) /.test(stat)) return found;
    pid = stat.slice(stat.lastIndexOf(")")).split(" ")[2] ?? "";
  }
  return [];
}
