# shellcheck shell=bash
# Installs what the other scripts need. They source this file; it is not run on its own.

PROJECT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Those for which there are bpy wheels: Blender 4.2 to 5.0, and 5.1 onward.
PYTHONS=(3.11 3.13)
# Debian's package for each library that the bpy wheel loads. The last two let Workbench render with no screen.
LIBRARIES=(
    libx11-6:libX11.so.6 libxrender1:libXrender.so.1 libxxf86vm1:libXxf86vm.so.1
    libxfixes3:libXfixes.so.3 libxi6:libXi.so.6 libxkbcommon0:libxkbcommon.so.0 libsm6:libSM.so.6
    libgl1:libGL.so.1 libgomp1:libgomp.so.1 libegl1:libEGL.so.1 libgl1-mesa-dri:dri/swrast_dri.so
)

# give_up LINE...
give_up() {
    printf '%s\n' "$@" >&2
    exit 2
}

# as_root COMMAND...: fails at once where that would need a password that nobody can type.
as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif [ -t 0 ]; then
        command -v sudo >/dev/null && sudo "$@"
    else
        command -v sudo >/dev/null && sudo -n "$@"
    fi
}

# install_packages NAME...
install_packages() {
    command -v apt-get >/dev/null ||
        give_up "Install your system's counterparts of these Debian packages, then run this again:" "    $*"
    echo "Installing system packages: $*"
    # One unreachable source among several fails the update, but seldom the installation.
    as_root apt-get update -qq || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null ||
        give_up "Could not install system packages. Run this, or have an administrator run it, then try again:" \
            "    sudo apt-get update && sudo apt-get install $*"
}

# require_programs PROGRAM:PACKAGE...
require_programs() {
    local entry
    for entry in "$@"; do
        command -v "${entry%%:*}" >/dev/null || install_packages "${entry#*:}"
    done
}

has_library() {
    local folder
    for folder in /usr/lib/*-linux-gnu /usr/lib64 /usr/lib; do
        [ ! -e "$folder/$1" ] || return 0
    done
    return 1
}

# find_python VERSION: prints the path of such a Python that can make a virtual environment.
find_python() {
    local candidate
    for candidate in ${PYTHON:+"$PYTHON"} "python$1" python3 "${PYENV_ROOT:-${HOME:-}/.pyenv}"/versions/"$1"*/bin/python3 \
        "$(uv python find "$1" 2>/dev/null)" "$PROJECT"/.venv*/bin/python; do
        "$candidate" -c "import sys, ensurepip; assert sys.version.startswith('$1.'); print(sys._base_executable)" \
            2>/dev/null && return 0
    done
    return 1
}

version_of() {
    "$1" -c 'import sys; print("%d.%d" % sys.version_info[:2])' 2>/dev/null
}

# Prints the version of Python for .venv: that of $PYTHON, the one it has, or the first that is here or in Debian.
main_python() {
    local version
    if [ -n "${PYTHON:-}" ]; then
        version_of "$PYTHON" || give_up "PYTHON=$PYTHON is no Python that runs."
        return
    fi
    version_of "$PROJECT/.venv/bin/python" && return
    for version in "${PYTHONS[@]}"; do
        ! find_python "$version" >/dev/null || { echo "$version" && return; }
    done
    case $(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release 2>/dev/null) in
    bookworm) echo 3.11 ;;
    trixie) echo 3.13 ;;
    *) give_up "Blender's bpy wheels need Python 3.11 or 3.13 with its venv module, and neither was found." \
        "Install one, for instance with uv (pipx install uv; uv python install 3.13), and run this again." ;;
    esac
}

# prepare_system VERSION [PACKAGE...]: one command installs all that is missing.
prepare_system() {
    local entry missing=("${@:2}")
    find_python "$1" >/dev/null || missing+=("python$1" "python$1-venv" ca-certificates)
    if [ "$(uname -s)" = Linux ]; then
        for entry in "${LIBRARIES[@]}"; do
            has_library "${entry#*:}" || missing+=("${entry%%:*}")
        done
    fi
    [ ${#missing[@]} = 0 ] || install_packages "${missing[@]}"
}

# virtual_environment FOLDER VERSION REQUIREMENT...: in the checkout, with that Python.
virtual_environment() {
    local folder=$PROJECT/$1 wanted
    prepare_system "$2"
    if [ ! -x "$folder/bin/pip" ] || [ "$(version_of "$folder/bin/python")" != "$2" ]; then
        echo "Making the virtual environment $1"
        "$(find_python "$2")" -m venv --clear "$folder" ||
            give_up "Could not make $folder. Copy the checkout to a folder that you may write to."
    fi
    wanted="${*:3} $(cksum <"$PROJECT/pyproject.toml")"
    grep -qsxF -- "$wanted" "$folder/installed.txt" && return 0
    echo "Installing $3 and the other Python packages in $1 (about 1 GB the first time)"
    "$folder/bin/python" -m pip install --quiet --disable-pip-version-check "${@:3}" || give_up \
        "pip could not install them; its reason is above. It needs the network, 2 GB of free disk, and a system" \
        "and a Python that bpy is built for: Linux on x86-64 or macOS, and Python 3.11 or 3.13."
    echo "$wanted" >>"$folder/installed.txt"
}

# environment [EXTRAS]: .venv, with the project editable. Python 3.11 gets Blender's long-term release.
environment() {
    local version bpy=bpy
    version=$(main_python) || exit
    [ "$version" != 3.11 ] || bpy="bpy==4.5.*"
    virtual_environment .venv "$version" "$bpy" --editable "$PROJECT${1:+[$1]}"
}
