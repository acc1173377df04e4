#!/usr/bin/env bash
# Builds the Debian package into build/package/ and checks it with lintian.
# DEBFULLNAME and DEBEMAIL name its maintainer; without them, the author of the last commit does.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source packaging/dependencies.sh
umask 022

install_packages "${BUILD_PACKAGES[@]}" dpkg-dev git lintian
cmake --preset release
cmake --build --preset release --parallel "$(core_count)" --target flingbn flingbn-cli

out=$PWD/build/package
root=$out/debian/flingbn
rm -rf "$out"
DESTDIR=$root cmake --install build/release --prefix /usr >/dev/null
strip --remove-section=.comment --remove-section=.note "$root"/usr/bin/*

version=$("$root/usr/bin/flingbn-cli" --version | cut -d' ' -f2)
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-$(git log -1 --format=%an)} <${DEBEMAIL:-$(git log -1 --format=%ae)}>"

docs=$root/usr/share/doc/flingbn
install -m 644 packaging/debian/copyright "$docs"
printf 'flingbn (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' \
    "$version" "$version" "$maintainer" "$(date -R)" >"$docs/changelog"
gzip -9n "$docs/changelog" "$root"/usr/share/man/man1/*

# dpkg-shlibdeps insists on a source package's layout.
mkdir "$root/DEBIAN"
touch "$out/debian/control"
libraries=$(cd "$out" && dpkg-shlibdeps -O "$root"/usr/bin/*)
control=$(<packaging/debian/control.in)
control=${control/@VERSION@/"$version"}
control=${control/@ARCHITECTURE@/"$architecture"}
control=${control/@MAINTAINER@/"$maintainer"}
control=${control/@SIZE@/"$(du -sk "$root/usr" | cut -f1)"}
printf '%s\n' "${control/@LIBRARIES@/"${libraries#shlibs:Depends=}"}" >"$root/DEBIAN/control"
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

package=$out/flingbn_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
rm -rf "$out/debian"
lintian --fail-on error "$package"
echo "$package"
