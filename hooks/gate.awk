# Compares git's output with the stamp; gate.sh starts both. Exits 0 if the hook has nothing to do,
# 3 if it has nothing to do unless the commit is an amend, and 1 in any doubt. Appending "" to a
# value makes awk compare it as text, since some ids look like numbers.

BEGIN {
  FS = "\t"
  MAX_COMMITS = 100
  readStamp()
  # Git exports the pending commit's author. For an unknown author, exit without waiting for git.
  isCommit = ENVIRON["hook"] == "pre-commit" && ("GIT_AUTHOR_NAME" in ENVIRON)
  if (isCommit && ENVIRON["GIT_AUTHOR_DATE"] ~ /^@?[0-9]+ [+-][0-9]+$/) {
    author = ENVIRON["GIT_AUTHOR_NAME"] " <" ENVIRON["GIT_AUTHOR_EMAIL"] ">"
    author = author ("co-authors" in value ? "\037" : "")
    if (firstSeen(author) == "" && !index(value["newcomer"], "\t" author)) exit 1
  }
}

/^( |$)/ && commitCount && ("co-authors" in value) { readMessage(); next }
$1 == "stamp" { sum = $2 ""; base = $3 ""; next }
$1 == "file" && NF == 2 { file[++fileCount] = $2; next }
/^[0-9a-f]+$/ { hashed[++hashCount] = $0 ""; next }
/^100[0-7]+ [0-9a-f]+ 0\t/ { split($1, part, " "); staged[$2] = part[2] ""; next }
/^commit [<>][0-9a-f]+$/ { next }
/^[<>]\t/ && NF == 6 { commit[++commitCount] = $0; next }
$0 == "complete" { complete = 1; next }
{ unclear = 1 }

END {
  if (unclear || !complete || commitCount > MAX_COMMITS || hashCount != fileCount) exit 1
  # The first three hashes are the stamp's checksum and the two files that identify this build.
  if (hashed[1] != sum || value["base"] != base) exit 1
  if (hashed[2] " " hashed[3] != value["package"] || !(ENVIRON["hook"] in serves)) exit 1
  for (at = 4; at <= fileCount; at++) onDisk[file[at]] = hashed[at]
  for (name in variable) if (ENVIRON[name] "" != variable[name]) exit 1

  # On a branch that keeps no list, history does not matter.
  if ("branches" in value) exit !inputsMatch()
  if (!historyMatches() || (author != "" && !isDatedFrom(firstSeen(author)))) exit 1
  if (!inputsMatch()) exit 1
  if (ENVIRON["hook"] != "pre-commit") exit 0

  # An amend removes HEAD, which may be someone's first commit, and redates HEAD's co-authors.
  if (headIsFirst || ("co-authors" in value && author != "" && !isDatedFrom(value["latest"])))
    exit (author == "" ? 1 : 3)
  exit 0
}

function readStamp(   line, key, rest, path) {
  while ((getline line < ENVIRON["stamp"]) > 0 && line != "known") {
    key = firstWord(line)
    rest = afterWord(line)
    if (key ~ /^(input|staged|outside|git-config)$/) kind[rest] = key
    else if (key == "id") id[path = afterWord(rest)] = firstWord(rest)
    else if (key == "pattern") pattern[path] = rest
    else if (key == "ranges") range[path] = rest
    else if (key == "serves") serves[rest] = 1
    else if (key == "variable") variable[firstWord(rest)] = afterWord(rest)
    else if (key == "setting") settings = settings rest "\n"
    else value[key] = rest
  }
}

# Reads an indented line of the last commit's message, by the rules of src/git/co-authors.ts.
function readMessage(   who) {
  if (!match(tolower($0), /^[ \t*-]*co-authored-by[ \t]*:/)) return
  who = substr($0, RLENGTH + 1)
  gsub(/[ \t\r]+/, " ", who)
  gsub(/^ | $/, "", who)
  # The address may follow on the next line, which only a full run reads.
  if (who !~ />/) unclear = 1
  commit[commitCount] = commit[commitCount] (coAuthors[commitCount]++ ? "\037" : "") who
}

# The time of an identity's first commit, or "". The stamp has sorted identities, many to a line.
function firstSeen(who,   n, at) {
  if (who in firstTime) return firstTime[who]
  for (n = 1; loadKnownLine(n + 1) && known[n + 1] < ("\t" who "\t~"); n++) continue
  at = index(known[n], "\t" who "\t")
  firstTime[who] = at ? firstWord(substr(known[n], at + length(who) + 2, 11)) : ""
  return firstTime[who]
}

function loadKnownLine(n) {
  while (knownCount < n && (getline known[knownCount + 1] < ENVIRON["stamp"]) > 0) knownCount++
  return knownCount >= n
}

# Whether no commit added or removed since the stamp is anyone's first, except the newcomer's commit
# that the stamp expects. c[1..6]: side (">" if added), id, parents, date, author date, identity.
function historyMatches(   at, c, parent, isLinear, newcomerAt, head) {
  # If the commits form one line on top of the base, one with an equal date still counts as later.
  parent = value["base"]
  isLinear = 1
  for (at = commitCount; at >= 1; at--) {
    split(commit[at], c, "\t")
    if (c[1] != ">" || c[3] "" != parent) isLinear = 0
    parent = c[2] ""
    # Under minCommits, the loss of any commit can take its author off the list.
    if (c[1] != ">" && ("counts" in value)) return 0
    if (c[1] != ">") continue
    head = at
    if (!newcomerAt && c[5] "\t" c[6] == value["newcomer"] && c[3] "" == value["base"]) {
      if (c[4] + 0 < value["latest"] + 0) return 0
      newcomerAt = at
      firstTime[c[6]] = c[4] ""
    }
  }
  if (value["newcomer"] != "" && !newcomerAt) return 0
  headIsFirst = head ? head == newcomerAt : commitCount > 0 || ("base-is-first" in value)

  for (at = 1; at <= commitCount; at++) {
    split(commit[at], c, "\t")
    if (at == newcomerAt) continue
    if (firstSeen(c[6]) == "" || c[4] + isLinear <= firstSeen(c[6]) + 0) return 0
  }
  return 1
}

# Whether the pending commit's committer date is `time` or later.
function isDatedFrom(time,   date, command, word, count) {
  if (time == "") return 0
  # Without GIT_COMMITTER_DATE, git uses the clock. An author date that is late enough shows that
  # the clock has not been set back since the stamp was written, which usually saves asking git.
  date = ENVIRON["GIT_COMMITTER_DATE"]
  if (date == "" && value["written"] + 0 >= time + 0) date = ENVIRON["GIT_AUTHOR_DATE"]
  sub(/^@/, "", date)
  if (date ~ /^[0-9]+ [+-][0-9]+$/ && firstWord(date) + 0 >= time + 0) return 1
  command = "exec git var GIT_COMMITTER_IDENT"
  count = (command | getline date) > 0 ? split(date, word, " ") : 0
  close(command)
  return count > 2 && word[count - 1] + 0 >= time + 0
}

function inputsMatch(   path, inIndex, inTree) {
  for (path in staged) if (!(path in id)) return 0
  for (path in onDisk) if (!(path in id)) return 0
  for (path in id) {
    inIndex = path in staged ? staged[path] : "-"
    inTree = path in onDisk ? onDisk[path] : "-"
    if (kind[path] == "git-config") {
      if (inTree != id[path] && !settingsMatch()) return 0
    } else if (kind[path] == "outside") {
      if (inTree != id[path]) return 0
    } else {
      if (inIndex != id[path] && (inIndex == "-" || !isHarmless(path, inIndex))) return 0
      if ((kind[path] == "staged" && ENVIRON["hook"] == "pre-commit") || inTree == inIndex) continue
      if (inTree != id[path] && (inTree == "-" || !isHarmless(path, "-- " path))) return 0
    }
  }
  return 1
}

# Whether `version` differs from the stamp's only in lines that do not matter.
function isHarmless(path, version,   command, line, at, first, last, hunks, harm, edge, count, i) {
  # The id and path go into a shell command, so only safe characters are allowed.
  if (!(path in pattern) || (id[path] path) !~ "^[A-Za-z0-9_./-]+$") return 0
  count = split(range[path], edge, " ")
  command = "GIT_NO_REPLACE_OBJECTS=1 GIT_ALLOW_PROTOCOL= exec git diff -U0 --no-color"
  command = command " --no-ext-diff --no-textconv " id[path] " " version
  while ((command | getline line) > 0) {
    if (line ~ /^@@ -/) {
      # "@@ -START,COUNT" gives the removed lines, or with a count of 0 the line above an insertion.
      hunks++
      if (split(firstWord(substr(line, 5)), at, ",") == 1) at[2] = 1
      first = at[2] > 0 ? at[1] + 0 : at[1] + 0.5
      last = at[2] > 0 ? at[1] + at[2] - 1 : first
      for (i = 1; i < count; i += 2) if (last >= edge[i] + 0 && first <= edge[i + 1] + 0) harm = 1
    } else if (hunks && line ~ /^[-+]/ && tolower(substr(line, 2)) ~ pattern[path]) harm = 1
  }
  close(command)
  return hunks && !harm
}

# Whether the git settings that matter are still the stamp's, although .git/config has changed.
function settingsMatch(   command, line, key, seen, found) {
  command = "exec git config --local --list"
  while ((command | getline line) > 0) {
    key = substr(line, 1, index(line, "=") - 1)
    if (key !~ value["keys"] || (key ~ /^remote/ && seen[key]++)) continue
    sub("//[^/]*@", "//", line)
    found = found line "\n"
  }
  close(command)
  return key != "" && found == settings
}

function firstWord(text) {
  return substr(text, 1, index(text " ", " ") - 1)
}

function afterWord(text) {
  return substr(text, index(text " ", " ") + 1)
}
