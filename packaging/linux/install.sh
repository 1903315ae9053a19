#!/bin/sh
# Adds this copy of perishgui to your menu, and lets .perish files open with it. Needs no root.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
icons=$data/icons/hicolor/scalable/apps

mkdir -p "$data/applications" "$data/mime/packages" "$icons"
cp "$here/_internal/perishgui/resources/icons/perishgui.svg" "$icons/"
cp "$here/perishgui-mime.xml" "$data/mime/packages/perishgui.xml"
{
    grep -v '^Exec=' "$here/perishgui.desktop"
    printf 'Exec="%s/perishgui" %%f\n' "$here"
} >"$data/applications/perishgui.desktop"

if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "perishgui is in your menu. If you move this folder, run this again."
