# Sourced by ./run and ./test, which set $root. Keeps .venv in step with the pinned versions.

find_python() {
    local candidate
    for candidate in "${PYTHON:-python3}" python3.14 python3.13 python3.12 python3.11; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "wilkinson needs Python 3.11 or newer; set PYTHON to its path." >&2
    return 1
}

# install_python_packages STAMP REQUIREMENT
install_python_packages() {
    local stamp="$root/.venv/installed-$1" wanted python log
    wanted="$root $(cat "$root/pyproject.toml" "$root/constraints.txt" | cksum)"
    [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return
    echo "Installing Python packages into .venv ..." >&2
    if [ ! -x "$root/.venv/bin/python" ]; then
        python=$(find_python)
        "$python" -m venv "$root/.venv"
    fi
    log="$root/.venv/install.log"
    if ! (cd "$root" && .venv/bin/python -m pip install -c constraints.txt -e "$2") >"$log" 2>&1; then
        cat "$log" >&2
        return 1
    fi
    # pip leaves an editable package uncompiled, and where Python may not write, it would stay so.
    "$root/.venv/bin/python" -m compileall -q "$root/core" "$root/server" >&2
    echo "$wanted" >"$stamp"
}

install_node_packages() {
    local stamp="$root/node_modules/.installed" wanted
    wanted=$(cksum <"$root/package-lock.json")
    [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return
    echo "Installing Node packages into node_modules ..." >&2
    (cd "$root" && npm ci --no-audit --no-fund) >&2
    echo "$wanted" >"$stamp"
}

install_chromium() {
    local name
    for name in chromium chromium-browser google-chrome; do
        command -v "$name" >/dev/null && return
    done
    if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
        echo "Installing Chromium ..." >&2
        apt-get update -qq >&2 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium >&2
    else
        echo "The browser tests need Chromium on PATH and will be skipped." >&2
        echo "Install it with: sudo apt-get install chromium (or your system's equivalent)" >&2
    fi
}

# Debian's package would start a server on every address, so it is unpacked instead of installed.
install_nginx() {
    local folder="$root/.venv/nginx"
    PATH="$PATH:/usr/sbin:$root/.venv/bin" command -v nginx >/dev/null && return
    if command -v apt-get >/dev/null; then
        echo "Unpacking nginx into .venv ..." >&2
        [ "$(id -u)" != 0 ] || apt-get update -qq >&2
        rm -rf "$folder" && mkdir "$folder"
        (cd "$folder" && apt-get download -qq nginx && dpkg-deb -x nginx_*.deb .) >&2 || true
    fi
    if "$folder/usr/sbin/nginx" -v 2>/dev/null; then
        ln -sf ../nginx/usr/sbin/nginx "$root/.venv/bin/nginx"
    else
        echo "The proxy tests need nginx on PATH and will be skipped." >&2
    fi
}
