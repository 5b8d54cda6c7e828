#!/bin/sh
# Checks the kernel's options, and gives the root the public half of the update key.
set -eu
board=$(dirname "$0")

# Kconfig drops an option with an unmet dependency silently. Built in will do for a module.
check_kernel() {
	grep '^CONFIG_' "$board/linux.fragment" | while IFS='=' read -r option value; do
		grep -qx "$option=[y$value]" "$1" || echo "$option=$value"
	done
	sed -n 's/^# \(CONFIG_.*\) is not set$/\1/p' "$board/linux.fragment" | while read -r option; do
		! grep -q "^$option=" "$1" || echo "$option=n"
	done
}

dropped=$(check_kernel "$BUILD_DIR/linux-custom/.config")
if [ -n "$dropped" ]; then
	printf 'error: the kernel was built without these options of linux.fragment:\n%s\n' "$dropped" >&2
	exit 1
fi

mkdir -p "$TARGET_DIR/etc/timekeeper" "$TARGET_DIR/data" "$TARGET_DIR/root"
node "$TARGET_DIR/usr/lib/timekeeper/dist/update/main.js" key "$TIMEKEEPER_UPDATE_KEY" \
	>"$TARGET_DIR/etc/timekeeper/update-key.pub"
ln -snf /run/timekeeper-ssh "$TARGET_DIR/root/.ssh"
