#!/bin/sh
# Installs this checkout as a service on 64-bit Raspberry Pi OS. Run it again to upgrade: the boat
# file, the polar and the recordings are kept. DESTDIR puts the files under another root.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
root=${DESTDIR:-}
program=$root/opt/sail-autopilot
config=$root/etc/sail-autopilot

fail() {
    echo "$1" >&2
    exit 1
}

[ -n "$root" ] || [ "$(id -u)" = 0 ] || fail "Run this with sudo."
[ "$(getconf LONG_BIT)" = 64 ] || fail "The solver needs a 64-bit system. Install the 64-bit Raspberry Pi OS."
python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
    fail "Python 3.11 or later is needed. It comes with Raspberry Pi OS from Bookworm on."
python3 -c 'import ensurepip' 2>/dev/null || { apt-get update && apt-get install --yes python3-venv; }

id autopilot >/dev/null 2>&1 ||
    useradd --system --user-group --home-dir /var/lib/sail-autopilot --shell /usr/sbin/nologin autopilot
# The service cannot start without its groups, and only Raspberry Pi OS comes with them all.
for group in dialout input audio gpio; do
    getent group "$group" >/dev/null || groupadd --system "$group"
done

umask 022
python3 -m venv "$program"
"$program/bin/pip" install --quiet --disable-pip-version-check "$here/.."
# Each of these may have to be compiled, and a boat that uses neither must not be held up by it.
for extra in buttons imu; do
    "$program/bin/pip" install --quiet --disable-pip-version-check "$here/..[$extra]" 2>/dev/null ||
        echo "For \`$extra\`, install gcc and python3-dev and run this again." >&2
done
for extra in forecast coasts; do
    "$program/bin/pip" install --quiet --disable-pip-version-check "$here/..[$extra]" ||
        echo "The \`$extra\` extra could not be installed. The pilot runs without it." >&2
done

install -d "$config"
[ -e "$config/boat.yaml" ] || install -m 644 "$here/boat.yaml" "$config/boat.yaml"
[ -e "$config/boat.pol" ] || install -m 644 "$here/../policies/library/demo.pol" "$config/boat.pol"
install -D -m 644 "$here/sail-autopilot.service" "$root/etc/systemd/system/sail-autopilot.service"
install -D -m 644 "$here/70-sail-autopilot.rules" "$root/etc/udev/rules.d/70-sail-autopilot.rules"

# The pilot runs only code that its own user has compiled. It would do this when it first needed to.
if [ -z "$root" ]; then
    echo "Compiling the solvers. On a Raspberry Pi that takes a few minutes."
    install -d -o autopilot -g autopilot /var/lib/sail-autopilot
    (cd / && runuser -u autopilot -- "$program/bin/autopilot" solve --warm "$config/boat.yaml") ||
        echo "They were not compiled, so the pilot's first plan will take longer." >&2
fi

if udevadm control --reload; then
    udevadm trigger --subsystem-match=tty --subsystem-match=pwm
else
    echo "udev is not running, so the ports get their names at the next boot." >&2
fi
systemctl daemon-reload
systemctl enable sail-autopilot

# It is not restarted here, because it may be steering.
echo "Edit $config/boat.yaml, then run: sudo systemctl restart sail-autopilot"
