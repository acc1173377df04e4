# Sourced by the other scripts here: the packages they need, and how to install those that are missing.

BUILD_PACKAGES=(
    g++ cmake ninja-build ccache pkg-config
    qt6-base-dev qt6-charts-dev qt6-svg-dev libqt6opengl6-dev qt6-qpa-plugins qt6-image-formats-plugins
    libeigen3-dev libboost-dev libcli11-dev libmatio-dev libhdf5-dev libreadstat-dev libarchive-dev libuchardet-dev zlib1g-dev
    libfreexl-dev librdata-dev graphviz fonts-liberation fonts-wqy-microhei
)
TEST_PACKAGES=(libbenchmark-dev poppler-utils snakemake)

# install_packages NAME...
install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed for you. You need your system's equivalents of:" >&2
        echo "  $*" >&2
        return 0
    fi
    local missing=() name
    for name in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$name" 2>/dev/null) == installed ]] || missing+=("$name")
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
    "${as_root[@]}" apt-get update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

core_count() {
    getconf _NPROCESSORS_ONLN
}
