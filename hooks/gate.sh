# The gate: `nothing_to_do PACKAGE HOOK` succeeds if the hook provably would change nothing. It asks
# git about the inputs that the last full run listed in its stamp, and gate.awk compares them. Any
# doubt or failure leads to a full run. docs/gate.md describes the stamp. Starting processes is most
# of the cost, so this script starts few, and runs them in parallel.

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
  if is_on_other_branch; then stamp=$stamp-elsewhere; fi
  [ -f "$stamp" ] || return
  [ "$2" = post-merge ] || [ ! -e "$git_dir/MERGE_HEAD" ] || return

  # Git runs in the background, so that the commit does not wait for it once awk has decided.
  { ask_git "$1" "$2" & } | LC_ALL=C hook=$2 stamp=$stamp awk -f "$1/hooks/gate.awk"
  case $? in
    0) ;;
    3) is_not_amend ;;
    *) return 1 ;;
  esac
} 2>/dev/null

# Succeeds if HEAD is on a branch that `branch` does not name, and such branches have a stamp.
is_on_other_branch() {
  [ -f "$stamp-elsewhere" ] && { read -r kind && read -r kind list_branches; } <"$stamp-elsewhere" || return
  read -r ref <"$git_dir/HEAD" || return
  # With reftable, the HEAD file only holds a placeholder.
  [ "$ref" != "ref: refs/heads/.invalid" ] || ref="ref: $(git symbolic-ref HEAD)"
  case " $list_branches " in *" ${ref#ref: refs/heads/} "*) return 1 ;; esac
}

# Prints gate.awk's input, in a subshell. The stamp is untrusted: its checksum is verified later.
ask_git() {
  IFS=" " hook=$2 files=$newline
  for file in "$stamp" "$1/package.json" "$1/dist/build-id"; do files=$files$file$newline; done
  read -r sum <"$stamp.id" && read_stamp_inputs <"$stamp" || return
  IFS=$newline
  set -f
  printf 'stamp\t%s\t%s\n' "$sum" "$base"
  printf 'file\t%s\n' $files

  # The variables of src/git/environment.ts. Flushing keeps lines whole in the shared pipe.
  export LC_ALL=C GIT_FLUSH=1 GIT_NO_REPLACE_OBJECTS=1 GIT_GRAFT_FILE=
  export GIT_NO_LAZY_FETCH=1 GIT_ALLOW_PROTOCOL=
  unset GIT_LITERAL_PATHSPECS GIT_GLOB_PATHSPECS GIT_NOGLOB_PATHSPECS GIT_ICASE_PATHSPECS
  [ -n "$other_branch" ] || git rev-list --max-count=101 \
    --left-right --encoding=UTF-8 --date=raw \
    --format="%m%x09%H%x09%P%x09%ct%x09%ad%x09%an <%ae>$message" "$base...HEAD" -- &
  walk=$!
  git -c core.quotePath=false ls-files -s -- $pathspecs &
  git hash-object -- $files && wait $! && wait "$walk" && echo complete
}

read_stamp_inputs() {
  base= other_branch= message= pathspecs=
  read -r kind root && [ "$root" -ef . ] && [ "${GIT_WORK_TREE:-.}" -ef . ] || return
  while read -r kind path; do
    case $kind in
      base) base=$path ;;
      branches) other_branch=1 ;;
      co-authors) message='%x1f%n%w(0,1,1)%B' ;;
      outside | git-config) add_file_to_hash "$path" || return ;;
      input | staged)
        pathspecs="$pathspecs:(literal)$path$newline"
        [ ! -h "$path" ] || return
        [ "$kind $hook" = "staged pre-commit" ] || add_file_to_hash "$path" || return
        ;;
      any-case)
        pathspecs="$pathspecs:(glob)$path$newline"
        for name in $path; do [ ! -h "$name" ] && add_file_to_hash "$name" || return; done
        ;;
      glob) pathspecs="$pathspecs:(glob)$path$newline" ;;
      *) break ;;
    esac
  done
  case $base in "" | *[!0-9a-f]*) return 1 ;; esac
}

add_file_to_hash() {
  case $files in *"$newline$1$newline"*) return 0 ;; esac
  [ ! -e "$1" ] || { [ -f "$1" ] && files=$files$1$newline; }
}

# Git does not tell a hook about --amend, so read its command line. Fails without Linux's /proc.
is_not_amend() {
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
