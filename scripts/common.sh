# Shared by scripts/run, scripts/test and .ci/: installing packages, and starting FreeCAD in a private profile.
# shellcheck shell=bash

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
CACHE=${KINSYN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/kinsyn}

say() { printf '%s\n' "$*" >&2; }
fail() { say "$*"; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }

# packages PURPOSE...: the Debian packages that packages.txt lists for them.
packages() {
    awk -v wanted=" $* " 'index(wanted, " " $1 " ") && NF {$1 = ""; printf "%s", $0}' "$ROOT/scripts/packages.txt"
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif has sudo; then
        sudo "$@"
    else
        fail "This needs root, and there is no sudo. As root, run: $*"
    fi
}

# install_packages NAME...: install those that are missing. Without apt there is nothing to do here.
install_packages() {
    has apt-get || return 0
    local name missing=()
    for name in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null)" = installed ] || missing+=("$name")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "Installing with apt: ${missing[*]}"
    as_root apt-get update -qq >&2 || say "Some package lists could not be updated; going on with the rest."
    if [[ " ${missing[*]} " == *" freecad "* ]]; then
        case $(LC_ALL=C apt-cache policy freecad) in
            *Candidate:\ 0.1[0-9]*) no_freecad "This release's freecad package is too old." ;;
            *Candidate:\ [0-9]*) ;;
            *) no_freecad "This release has no freecad package." ;;
        esac
    fi
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        -o DPkg::Lock::Timeout=300 "${missing[@]}" >/dev/null || fail "apt could not install: ${missing[*]}"
}

no_freecad() {
    fail "$1
KinSyn needs FreeCAD 0.20 or later. Get it from freecad.org (on Linux, the AppImage), and say where it is:
    chmod +x FreeCAD.AppImage
    FREECAD=\$PWD/FreeCAD.AppImage $0"
}

# need_freecad [PURPOSE...]: set FREECAD, installing it if need be. The further purposes are Python packages,
# which apt can supply only to the distribution's own FreeCAD.
need_freecad() {
    local name
    if [ -n "${FREECAD:-}" ]; then
        has "$FREECAD" || no_freecad "FREECAD is set to '$FREECAD', which is not a program."
    else
        for name in freecad FreeCAD /Applications/FreeCAD.app/Contents/MacOS/FreeCAD; do
            if has "$name"; then FREECAD=$name; break; fi
        done
    fi
    if [ -z "${FREECAD:-}" ]; then
        has apt-get || no_freecad "FreeCAD was not found."
    elif [[ $(command -v "$FREECAD") != */bin/freecad ]] || ! dpkg-query -S "$(real_freecad)" >/dev/null 2>&1; then
        FREECAD=$(command -v "$FREECAD")
        [[ $FREECAD == /* ]] || FREECAD=$PWD/$FREECAD
        return 0
    fi
    # shellcheck disable=SC2046
    install_packages $(packages freecad "$@")
    FREECAD=${FREECAD:-freecad}
}

real_freecad() { readlink -f "$(command -v "$FREECAD")"; }

# private_profile: point FreeCAD at a new profile that holds this checkout as an add-on, until the script ends.
private_profile() {
    PROFILE=$(mktemp -d "${TMPDIR:-/tmp}/kinsyn.XXXXXX")
    trap clean_up EXIT
    trap 'exit 130' INT TERM
    mkdir -p "$PROFILE/data/FreeCAD/Mod/KinSyn" "$PROFILE/config" "$PROFILE/cache" "$PROFILE/tmp"
    # The contents are linked, because FreeCAD 26.3 restores no objects of an add-on whose folder is itself a link.
    ln -s "$ROOT"/* "$PROFILE/data/FreeCAD/Mod/KinSyn"
    cp "$ROOT/scripts/inside/user.cfg" "$PROFILE/user.cfg"
    unset FREECAD_USER_HOME FREECAD_USER_DATA FREECAD_USER_TEMP
    export XDG_DATA_HOME=$PROFILE/data XDG_CONFIG_HOME=$PROFILE/config XDG_CACHE_HOME=$PROFILE/cache
    export KINSYN_CACHE=$CACHE TMPDIR=$PROFILE/tmp
    # Only Linux builds follow the XDG variables.
    [ "$(uname)" = Linux ] || export FREECAD_USER_HOME=$PROFILE/data/FreeCAD
}

clean_up() {
    [ -z "${XVFB_PID:-}" ] || kill "$XVFB_PID" 2>/dev/null || true
    rm -rf "$PROFILE"
}

# virtual_display: start an X server for this script alone. It picks a free display number itself, which,
# unlike xvfb-run's search, cannot race with another run.
virtual_display() {
    # shellcheck disable=SC2046
    install_packages $(packages display)
    if ! has Xvfb; then
        [ "$(uname)" != Linux ] || fail "Xvfb was not found. Install your system's Xvfb package."
        return 0
    fi
    mkfifo "$PROFILE/display"
    Xvfb -displayfd 7 -screen 0 1600x1000x24 -nolisten tcp -noreset 7>"$PROFILE/display" >"$PROFILE/xvfb.log" 2>&1 &
    XVFB_PID=$!
    local number
    read -r number <"$PROFILE/display" || fail "Xvfb did not start: $(cat "$PROFILE/xvfb.log")"
    unset WAYLAND_DISPLAY
    mkdir -m 700 "$PROFILE/runtime"
    export DISPLAY=:$number QT_QPA_PLATFORM=xcb LIBGL_ALWAYS_SOFTWARE=1 XDG_RUNTIME_DIR=$PROFILE/runtime
}

# in_freecad console|window JOB [ARG...]: run a job of inside/kinsyn_jobs.py in FreeCAD, and return its status.
# FreeCAD would take the arguments for files to open, and exits with 0 after most failures, so both the
# arguments and the status travel in files.
in_freecad() {
    local options=(-u "$PROFILE/user.cfg")
    [ "$1" = window ] || options+=(-c)
    shift
    printf '%s\0' "$@" >"$PROFILE/job"
    rm -f "$PROFILE/job.status"
    KINSYN_JOB=$PROFILE/job "$FREECAD" "${options[@]}" "$ROOT/scripts/inside/start.py" </dev/null || true
    if [ ! -s "$PROFILE/job.status" ]; then
        say "FreeCAD ended before its work was done."
        return 1
    fi
    return "$(cat "$PROFILE/job.status")"
}
