# Installing, for `build` and `test`. It is read from the top of the checkout.

as_root() {
    local command=(env DEBIAN_FRONTEND=noninteractive "$@")
    ((EUID == 0)) || command=(sudo "${command[@]}")
    "${command[@]}"
}

# Installs Debian's packages, unless they are all there.
install_packages() {
    local installed
    installed=$(dpkg-query -W -f '${db:Status-Status}\n' "$@" 2>/dev/null | grep -cx installed || true)
    ((installed < $#)) || return 0
    if ! command -v apt-get >/dev/null; then
        echo "error: install these first: $*" >&2
        return 1
    fi
    as_root apt-get update -qq
    as_root apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

install_node_tools() {
    command -v npm >/dev/null || install_packages nodejs npm
    [[ web/node_modules/.package-lock.json -nt web/package-lock.json ]] ||
        (cd web && npm ci --no-audit --no-fund --loglevel=error)
}
