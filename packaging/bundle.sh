#!/usr/bin/env bash
# Builds build/bundle/flingbn-VERSION-linux-ARCH.tar.gz on Debian. Unpacked anywhere, it runs without root rights on any
# Linux whose C library is at least as new as the builder's. All other libraries, Graphviz and the fonts are inside.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source packaging/dependencies.sh
umask 022

install_packages "${BUILD_PACKAGES[@]}" patchelf fonts-dejavu-core xkb-data
cmake --preset release
cmake --build --preset release --parallel "$(core_count)" --target flingbn flingbn-cli

name=flingbn-$(build/release/bin/flingbn-cli --version | cut -d' ' -f2)-linux-$(uname -m)
root=$PWD/build/bundle/$name
system=/usr/lib/$(gcc -print-multiarch)
rm -rf "$root"
cmake --install build/release --prefix "$root" --strip >/dev/null
mkdir -p "$root"/lib/{graphviz,plugins} "$root"/share/{fonts,licences}

cp -L "$(command -v dot)" "$root/bin/dot"
cp -L "$system"/graphviz/libgvplugin_{core,dot_layout,neato_layout}.so.6 "$root/lib/graphviz"
GVBINDIR=$root/lib/graphviz dot -c
(cd "$system/qt6/plugins" && cp --parents -t "$root/lib/plugins" platforms/libq{xcb,offscreen}.so \
    platforminputcontexts/libcompose*.so imageformats/libq{svg,tiff}.so iconengines/libqsvgicon.so)
printf '[Paths]\nPlugins = ../lib/plugins\n' >"$root/bin/qt.conf"
cp -rL /usr/share/X11/xkb "$root/share"
cp /usr/share/fonts/truetype/{liberation*/LiberationSans-*.ttf,dejavu/DejaVuSans{,-Bold}.ttf,wqy/wqy-microhei.ttc} \
    "$root/share/fonts"
cat >"$root/share/fonts.conf" <<'END'
<?xml version="1.0"?>
<fontconfig>
  <dir prefix="relative">fonts</dir>
  <dir>/usr/share/fonts</dir>
  <cachedir prefix="xdg">flingbn/fonts</cachedir>
  <alias><family>sans-serif</family><prefer><family>DejaVu Sans</family></prefer></alias>
</fontconfig>
END

binaries() {
    find "$root/bin" "$root/lib" -type f \( -name '*.so*' -o -perm -u+x \)
}

# The C library must be the one that came with the system's loader.
binaries | xargs -d '\n' ldd | awk '$2 == "=>" { print $3 }' | sort -u |
    grep -Ev '/lib(c|m|dl|rt|pthread|resolv)\.so' | while read -r library; do
    cp -L "$library" "$root/lib"
    package=$(dpkg -S "*/$(basename "$(realpath "$library")")" | head -1 | cut -d: -f1)
    cp "/usr/share/doc/$package/copyright" "$root/share/licences/$package"
done
for package in graphviz fonts-liberation fonts-dejavu-core fonts-wqy-microhei xkb-data; do
    cp "/usr/share/doc/$package/copyright" "$root/share/licences/$package"
done
cp LICENSE "$root"
binaries | while read -r file; do
    patchelf --set-rpath "\$ORIGIN/$(realpath --relative-to="$(dirname "$file")" "$root/lib")" "$file"
done

for program in flingbn flingbn-cli; do
    cat >"$root/$program" <<END
#!/bin/sh
here=\$(dirname "\$(readlink -f "\$0")")
export PATH="\$here/bin:\$PATH" GVBINDIR="\$here/lib/graphviz" FONTCONFIG_FILE="\$here/share/fonts.conf"
export XKB_CONFIG_ROOT="\$here/share/xkb"
unset QT_PLUGIN_PATH QT_QPA_PLATFORMTHEME QT_STYLE_OVERRIDE
exec "\$here/bin/$program" "\$@"
END
    chmod +x "$root/$program"
done

tar -C build/bundle --owner=0 --group=0 -czf "$root.tar.gz" "$name"
echo "$root.tar.gz"
