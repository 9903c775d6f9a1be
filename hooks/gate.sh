# The gate: `nothing_to_do PACKAGE HOOK` succeeds if the hook provably would change nothing. It
# asks git about the inputs that the last full run named in its stamp, and gate.awk compares.
# Any doubt or failure means the full path. docs/architecture.md has the stamp's format.
# Starting a process is most of the cost, so this starts few, and all at once.

newline='
'

nothing_to_do() {
  [ "${MD_AUTHORS_FULL-}" != 1 ] || return
  git_dir=${GIT_DIR:-.git}
  if [ ! -d "$git_dir" ]; then
    found=$(git rev-parse --absolute-git-dir --show-toplevel) && cd "${found#*"$newline"}" || return
    git_dir=${found%%"$newline"*}
  fi
  stamp=$git_dir/md-authors-hook/stamp
  if is_elsewhere; then stamp=$stamp-elsewhere; fi
  [ -f "$stamp" ] || return
  [ "$2" = post-merge ] || [ ! -e "$git_dir/MERGE_HEAD" ] || return

  # In the background, so that nobody waits for git once awk has its verdict.
  { ask_git "$1" "$2" & } | LC_ALL=C hook=$2 stamp=$stamp awk -f "$1/hooks/gate.awk"
  case $? in
    0) ;;
    3) is_no_amend ;;
    *) return 1 ;;
  esac
} 2>/dev/null

# Whether there is a stamp for the branches that keep no list, and HEAD is on none that does.
is_elsewhere() {
  [ -f "$stamp-elsewhere" ] && { read -r kind && read -r kind kept; } <"$stamp-elsewhere" || return
  read -r ref <"$git_dir/HEAD" || return
  # With reftable the file names a dummy.
  [ "$ref" != "ref: refs/heads/.invalid" ] || ref="ref: $(git symbolic-ref HEAD)"
  case " $kept " in *" ${ref#ref: refs/heads/} "*) return 1 ;; esac
}

# This runs in a subshell. It trusts nothing in the stamp, whose checksum is only known later.
ask_git() {
  IFS=" " hook=$2 files=$newline
  for file in "$stamp" "$1/package.json" "$1/dist/build-id"; do files=$files$file$newline; done
  read -r sum <"$stamp.id" && read_head_of_stamp <"$stamp" || return
  IFS=$newline
  set -f
  printf 'stamp\t%s\t%s\n' "$sum" "$base"
  printf 'file\t%s\n' $files

  # As src/git/environment.ts has it. Flushed lines stay whole when several gits share a pipe.
  export LC_ALL=C GIT_FLUSH=1 GIT_NO_REPLACE_OBJECTS=1 GIT_GRAFT_FILE=
  export GIT_NO_LAZY_FETCH=1 GIT_ALLOW_PROTOCOL=
  unset GIT_LITERAL_PATHSPECS GIT_GLOB_PATHSPECS GIT_NOGLOB_PATHSPECS GIT_ICASE_PATHSPECS
  [ -n "$elsewhere" ] || git rev-list --max-count=101 \
    --left-right --encoding=UTF-8 --date=raw \
    --format="%m%x09%H%x09%P%x09%ct%x09%ad%x09%an <%ae>$message" "$base...HEAD" -- &
  walk=$!
  git -c core.quotePath=false ls-files -s -- $pathspecs &
  git hash-object -- $files && wait $! && wait "$walk" && echo complete
}

read_head_of_stamp() {
  base= elsewhere= message= pathspecs=
  read -r kind root && [ "$root" -ef . ] && [ "${GIT_WORK_TREE:-.}" -ef . ] || return
  while read -r kind path; do
    case $kind in
      base) base=$path ;;
      branches) elsewhere=1 ;;
      co-authors) message='%x1f%n%w(0,1,1)%B' ;;
      outside | git-config) hash_if_there "$path" || return ;;
      input | staged)
        pathspecs="$pathspecs:(literal)$path$newline"
        [ ! -h "$path" ] || return
        [ "$kind $hook" = "staged pre-commit" ] || hash_if_there "$path" || return
        ;;
      any-case)
        pathspecs="$pathspecs:(glob)$path$newline"
        for name in $path; do [ ! -h "$name" ] && hash_if_there "$name" || return; done
        ;;
      glob) pathspecs="$pathspecs:(glob)$path$newline" ;;
      *) break ;;
    esac
  done
  case $base in "" | *[!0-9a-f]*) return 1 ;; esac
}

hash_if_there() {
  case $files in *"$newline$1$newline"*) return 0 ;; esac
  [ ! -e "$1" ] || { [ -f "$1" ] && files=$files$1$newline; }
}

# Git does not tell a hook about --amend. Linux shows its command line; elsewhere this fails.
is_no_amend() {
  pid=$$
  while read -r stat <"/proc/$pid/stat"; do
    while read -r line || [ -n "$line" ]; do
      case $line in *--am*) return 1 ;; esac
    done <"/proc/$pid/cmdline" || return
    case $stat in "$pid (git) "*) return 0 ;; esac
    set -- ${stat##*") "}
    pid=$2
  done
  return 1
}
