"""Puts this process under the restrictions of a unit file, and then becomes a command.

    python confine.py UNIT ROOT COMMAND...

ROOT stands for `/` in the unit's folders. The filters and mounts are the kernel's, as systemd would
ask for them. The user stays the same, since another could not read the checkout, but it loses
every capability.
"""

import ctypes
import errno
import grp
import os
import socket
import subprocess
import sys
from pathlib import Path

FOLDERS = {"State": "var/lib", "Cache": "var/cache", "Runtime": "run"}
ALLOW = 0x7FFF0000
FAIL_WITH = 0x50000
EQUALS = 4
"""These three are from seccomp.h."""
NEW_MOUNTS = 0x20000
BIND = 0x1000
RECURSIVE = 0x4000
PRIVATE = 0x40000
REMOUNT_READ_ONLY = 0x21
"""These five are from sched.h and mount.h."""
DROP_CAPABILITY = 24
MOST_CAPABILITIES = 64
MOST_FAMILIES = 64

libc = ctypes.CDLL(None, use_errno=True)


class Comparison(ctypes.Structure):
    _fields_ = (
        ("argument", ctypes.c_uint),
        ("operator", ctypes.c_int),
        ("value", ctypes.c_uint64),
        ("unused", ctypes.c_uint64),
    )


def check(status):
    if status:
        raise OSError(ctypes.get_errno() or -status, "the kernel refuses a restriction")


def read_unit(path):
    lines = (line.partition("=") for line in path.read_text().splitlines())
    return {key: value.split() for key, equals, value in lines if equals and key[0] != "#"}


def system_calls(name):
    if not name.startswith("@"):
        return {name}
    listed = subprocess.check_output(["systemd-analyze", "syscall-filter", name], text=True)
    members = (line.strip() for line in listed.splitlines()[1:])
    return {call for each in members if each[:1] not in "#" for call in system_calls(each)}


def load_filter(default, rules):
    seccomp = ctypes.CDLL("libseccomp.so.2")
    seccomp.seccomp_init.restype = ctypes.c_void_p
    context = ctypes.c_void_p(seccomp.seccomp_init(default))
    for action, call, comparison in rules:
        if (number := seccomp.seccomp_syscall_resolve_name(call.encode())) >= 0:
            given = comparison and ctypes.byref(comparison)
            check(seccomp.seccomp_rule_add_array(context, action, number, bool(given), given))
    check(seccomp.seccomp_load(context))


def protect_system(writable, root):
    """In a mount namespace of this process's own."""
    check(libc.unshare(NEW_MOUNTS))
    check(libc.mount(None, b"/", None, RECURSIVE | PRIVATE, None))
    for folder in (root, *writable):
        check(libc.mount(bytes(folder), bytes(folder), None, BIND, None))
    for folder in (root, Path("/")):
        check(libc.mount(None, bytes(folder), None, BIND | REMOUNT_READ_ONLY, None))


def confine(unit, root):
    environment = {"TMPDIR": root / "tmp"}
    for kind, parent in FOLDERS.items():
        for name in unit.get(f"{kind}Directory", ()):
            environment[f"{kind.upper()}_DIRECTORY"] = root / parent / name
    for folder in environment.values():
        folder.mkdir(parents=True, exist_ok=True)
    calls = {call for name in unit["SystemCallFilter"] for call in system_calls(name)}
    protect_system(environment.values(), root)
    os.environ |= {name: str(folder) for name, folder in environment.items()}
    os.environ |= (each.replace("=", f"={root}").split("=") for each in unit["Environment"])
    os.chdir(f"{root}{unit.get('WorkingDirectory', ['/'])[0]}")
    os.umask(int(unit["UMask"][0], 8))
    os.setgroups(
        [each.gr_gid for each in grp.getgrall() if each.gr_name in unit["SupplementaryGroups"]]
    )
    for capability in range(MOST_CAPABILITIES):
        libc.prctl(DROP_CAPABILITY, capability, 0, 0, 0)
    families = {getattr(socket, name) for name in unit["RestrictAddressFamilies"]}
    barred = (Comparison(0, EQUALS, each) for each in range(MOST_FAMILIES) if each not in families)
    load_filter(ALLOW, [(FAIL_WITH | errno.EAFNOSUPPORT, "socket", each) for each in barred])
    load_filter(FAIL_WITH | errno.EPERM, [(ALLOW, call, None) for call in calls])


if __name__ == "__main__":
    confine(read_unit(Path(sys.argv[1])), Path(sys.argv[2]))
    os.execvp(sys.argv[3], sys.argv[3:])
