# shellcheck shell=bash
# Installs what the other scripts need. They source this file; it is not run on its own.

PROJECT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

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

has_library() {
    local folder
    for folder in /usr/lib/*-linux-gnu /usr/lib64 /usr/lib; do
        [ ! -e "$folder/$1" ] || return 0
    done
    return 1
}

# Prints the path of a Python that bpy 4.2 to 5.0 support, and that can make a virtual environment.
find_python() {
    local candidate candidates=(python3.11 python3 "${PYENV_ROOT:-${HOME:-}/.pyenv}"/versions/3.11*/bin/python3)
    candidates+=("$PROJECT/.venv/bin/python")
    [ -z "${PYTHON:-}" ] || candidates=("$PYTHON")
    for candidate in "${candidates[@]}"; do
        "$candidate" -c 'import sys, ensurepip; assert sys.version_info[:2] == (3, 11); print(sys._base_executable)' \
            2>/dev/null && return 0
    done
    return 1
}

# Python is settled first, so that nothing is installed in vain, and one command installs all that is missing.
prepare_system() {
    local entry missing=()
    if ! find_python >/dev/null; then
        [ -z "${PYTHON:-}" ] && grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release || give_up \
            "Blender's bpy 4.5 wheel needs Python 3.11 with its venv module, and none was found${PYTHON:+ at $PYTHON}." \
            "Install one, for instance with uv (pipx install uv), and name it when you run this again:" \
            "    uv python install 3.11" \
            "    PYTHON=\"\$(uv python find 3.11)\" $0"
        missing+=(python3.11 python3.11-venv ca-certificates)
    fi
    if [ "$(uname -s)" = Linux ]; then
        for entry in "${LIBRARIES[@]}"; do
            has_library "${entry#*:}" || missing+=("${entry%%:*}")
        done
    fi
    [ ${#missing[@]} = 0 ] || install_packages "${missing[@]}"
}

# environment FOLDER BPY_VERSION EXTRAS: a virtual environment in the checkout, with the project editable.
environment() {
    local folder=$PROJECT/$1 wanted
    local requirements=("bpy==$2.*" --editable "$PROJECT${3:+[$3]}")
    prepare_system
    if [ ! -x "$folder/bin/pip" ] || ! "$folder/bin/python" -c '' 2>/dev/null; then
        echo "Making the virtual environment $1"
        "$(find_python)" -m venv --clear "$folder" ||
            give_up "Could not make $folder. Copy the checkout to a folder that you may write to."
    fi
    wanted="${requirements[*]} $(cksum <"$PROJECT/pyproject.toml")"
    grep -qsxF -- "$wanted" "$folder/installed.txt" && return 0
    echo "Installing bpy $2 and the other Python packages in $1 (about 1 GB the first time)"
    "$folder/bin/python" -m pip install --quiet --disable-pip-version-check "${requirements[@]}" || give_up \
        "pip could not install them; its reason is above. It needs the network, 2 GB of free disk, and a system" \
        "that bpy is built for: Linux on x86-64, or macOS. Mend that and run this again."
    echo "$wanted" >>"$folder/installed.txt"
}
