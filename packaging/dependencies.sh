# Sourced by the other scripts here: the packages they need, and how to install those that are missing.

BUILD_PACKAGES=(
    g++ cmake ninja-build ccache pkg-config
    qt6-base-dev qt6-charts-dev qt6-svg-dev libqt6opengl6-dev qt6-qpa-plugins qt6-image-formats-plugins
    libeigen3-dev libboost-dev libcli11-dev libmatio-dev libhdf5-dev libreadstat-dev libarchive-dev libuchardet-dev zlib1g-dev
    graphviz fonts-liberation fonts-wqy-microhei
)
TEST_PACKAGES=(poppler-utils)
# Without these, three benchmarks are not built and the workflow's test is skipped.
OPTIONAL_PACKAGES=(libbenchmark-dev snakemake)

installed() {
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

# apt_offers NAME [VERSION]
apt_offers() {
    local version
    version=$(LC_ALL=C apt-cache policy "$1" 2>/dev/null | sed -n 's/^ *Candidate: //p')
    [[ -n $version && $version != "(none)" ]] && dpkg --compare-versions "$version" ge "${2:-0}"
}

# Whether the system's own packages are new enough, and are there or can be installed.
system_will_do() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 1
    # Where apt has no list of packages yet, installing will show.
    if apt_offers g++ && ! { apt_offers qt6-base-dev 6.4 && apt_offers g++ 4:12; }; then
        return 1
    fi
    local name
    for name in "$@"; do
        installed "$name" || ((EUID == 0)) || { command -v sudo >/dev/null && sudo true; } || return 1
    done
}

# Sets `preset`, and `within` to the words that run a command among the tools. The arguments are further packages.
# FLINGBN_CONDA=1 takes conda-forge's tools even where the system's would do.
prepare_tools() {
    if [[ -z ${FLINGBN_CONDA:-} ]] && system_will_do "${BUILD_PACKAGES[@]}" "$@" &&
        install_packages "${BUILD_PACKAGES[@]}" "$@"; then
        # Later releases of Debian keep the plugin that shows SVG icons apart.
        if apt_offers qt6-svg-plugins; then
            install_packages qt6-svg-plugins
        fi
        preset=release
        within=(env)
        return
    fi
    if ! command -v micromamba >/dev/null; then
        echo "This system's own packages will not do, so the tools must come from conda-forge. That needs no root" >&2
        echo "rights, but it needs the small program micromamba. Install it as described at" >&2
        echo "  https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html" >&2
        echo "and run this again." >&2
        return 1
    fi
    local tools=$PWD/build/tools
    if ! cmp -s packaging/environment.yml "$tools/environment.yml"; then
        micromamba create --yes --prefix "$tools" --file packaging/environment.yml
        cp packaging/environment.yml "$tools"
    fi
    preset=conda
    within=(micromamba run --prefix "$tools")
}

# install_packages NAME...
install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed for you. You need your system's equivalents of:" >&2
        echo "  $*" >&2
        return 0
    fi
    local missing=() name
    for name in "$@"; do
        installed "$name" || missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    echo "Installing: ${missing[*]}"
    local as_root=()
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "That needs sudo, which is missing. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update || return 1
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

core_count() {
    getconf _NPROCESSORS_ONLN
}
