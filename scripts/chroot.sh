# shellcheck shell=bash
# Minimal Debians to test in, for test-in-chroot and test-in-wine. They need root, and run at the top of the project.
chroots=${GMM_RAU_CHROOTS:-/var/tmp/gmm-rau-chroots}

# Usage: bootstrap NAME SUITE
bootstrap() {
    local root=$chroots/$1 suite=$2
    scripts/install-packages chroot
    mkdir -p "$chroots"
    if [[ -e $root/etc/debian_version && ! -e $root/debootstrap ]]; then
        : # it is kept between runs
    elif [[ $suite == forky ]]; then
        # Debian 12's debootstrap knows neither this suite nor its keys.
        bootstrap trixie trixie
        chroot "$chroots/trixie" bash -s chroot <scripts/install-packages
        chroot "$chroots/trixie" debootstrap --variant=minbase forky /forky >/dev/null
        mv "$chroots/trixie/forky" "$root"
    else
        debootstrap --variant=minbase "$suite" "$root" >/dev/null
    fi
    # Packages must start no service from inside the chroot.
    printf '#!/bin/sh\nexit 101\n' | install -m 755 /dev/stdin "$root/usr/sbin/policy-rc.d"
    # A machine whose mirror is a snapshot accepts its age, and the chroot has the same mirror.
    apt-config dump Acquire::Check-Valid-Until >"$root/etc/apt/apt.conf.d/50host"
}

# Copies this tree to /gmm-rau, and the real captures to /outside. Usage: copy_project NAME
copy_project() {
    local root=$chroots/$1
    rm -rf "$root/gmm-rau" "$root/outside"
    mkdir "$root/gmm-rau"
    git ls-files -z --cached --others --exclude-standard | tar -c --null -T - | tar -x -C "$root/gmm-rau"
    [[ -z ${GMM_RAU_OUTSIDE:-} ]] || cp -r "$GMM_RAU_OUTSIDE" "$root/outside"
}

# Runs it in /gmm-rau. The mounts live in a namespace of their own, and end with it. Usage: in_chroot NAME COMMAND...
in_chroot() {
    # shellcheck disable=SC2016
    unshare --mount bash -ec 'mount -t proc proc "$1/proc"; mount --rbind /dev "$1/dev"; exec chroot "$@"' - "$chroots/$1" \
        env -i -C /gmm-rau PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 ${GMM_RAU_OUTSIDE:+GMM_RAU_OUTSIDE=/outside} "${@:2}"
}
