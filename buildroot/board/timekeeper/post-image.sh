#!/bin/sh
# Makes timekeeper.update, and sdcard.img with that update in both slots.
set -eu
board=$(realpath "$(dirname "$0")")
work=$BUILD_DIR/timekeeper-disk

update() {
	node "$TARGET_DIR/usr/lib/timekeeper/dist/update/main.js" "$@"
}

# The two boot partitions differ only in the root that they name.
make_boot() {
	image=$work/boot-$1.vfat
	echo "root=PARTUUID=544b5052-$2 $(cat "$board/cmdline.txt")" >"$work/boot/cmdline.txt"
	mkfs.vfat -C -F 16 -n "TK-BOOT-$3" "$image" 65536 >/dev/null
	mcopy -s -i "$image" "$work"/boot/* ::
}

rm -rf "$work"
mkdir -p "$work/boot/overlays" "$work/empty"
cp -r "$BINARIES_DIR"/rpi-firmware/* "$BINARIES_DIR"/bcm2711-*.dtb "$work/boot"
cp "$BINARIES_DIR"/timekeeper-overlays/* "$work/boot/overlays"
cp "$BINARIES_DIR/Image" "$work/boot/kernel8.img"
if grep -qx 'BR2_PACKAGE_TIMEKEEPER_TFT=y' "$BR2_CONFIG"; then
	sed -i 's/^#\(dtoverlay=timekeeper-tft\)/\1/' "$work/boot/config.txt"
fi
make_boot a 05 A
make_boot b 06 B
update pack "$BINARIES_DIR/timekeeper.update" --private-key "$TIMEKEEPER_UPDATE_KEY" \
	--root "$BINARIES_DIR/rootfs.squashfs" --boot-a "$work/boot-a.vfat" --boot-b "$work/boot-b.vfat"

cp "$board/autoboot.txt" "$work"
head -c 1048576 /dev/zero >"$work/blank.img"
rm -f "$BINARIES_DIR/sdcard.img"
genimage --config "$board/genimage.cfg" --rootpath "$work/empty" --tmppath "$work/genimage" \
	--inputpath "$work" --outputpath "$BINARIES_DIR"
for slot in a b; do
	update install "$BINARIES_DIR/timekeeper.update" --disk "$BINARIES_DIR/sdcard.img" --slot "$slot" \
		--key "$TARGET_DIR/etc/timekeeper/update-key.pub"
done
