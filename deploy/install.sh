#!/usr/bin/env bash
# Installs or updates Earshot as a service on Raspberry Pi OS or Debian. A second run keeps all settings and passwords.
set -euo pipefail
umask 022

usage() {
  cat >&2 <<'TEXT'
Usage: sudo deploy/install.sh [--open] [--settings FILE] ROLE...
  ROLE             hub, satellite or worker
  --open           open the hub to the network: its broker with TLS and a password, its page with a password
  --settings FILE  the profile.yml of a satellite or worker, such as "earshot-hub credentials add SITE --yaml" prints
TEXT
  exit 2
}

fail() {
  echo "$1" >&2
  exit 1
}

has_node() {
  node -e 'process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)' 2>/dev/null && command -v npm >/dev/null
}

install_packages() {
  [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$@" 2>/dev/null | grep -cx installed)" = $# ] && return
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Debian 13 has a Node.js that is new enough. Older ones get the official build, beside their own.
install_node() {
  has_node && return
  apt-get update -qq
  if dpkg --compare-versions "$(LC_ALL=C apt-cache policy nodejs | awk '/Candidate/ { print $2 }')" ge 20; then
    install_packages nodejs npm
    has_node && return
  fi
  local kind site=https://nodejs.org/dist/latest-v22.x
  case $(dpkg --print-architecture)/$(uname -m) in
    amd64/*) kind=x64 ;;
    arm64/*) kind=arm64 ;;
    *) fail "Earshot needs a 64-bit system." ;;
  esac
  install_packages ca-certificates curl
  curl -fsSL "$site/SHASUMS256.txt" | grep "linux-$kind.tar.gz\$" >"$scratch/sum" ||
    fail "Cannot get Node.js from $site. Install version 20 or later, and run this again."
  local archive
  archive=$(awk '{ print $2 }' "$scratch/sum")
  (cd "$scratch" && curl -fsSLO "$site/$archive" && sha256sum --quiet -c sum)
  mkdir -p /opt/earshot-node
  tar -xzf "$scratch/$archive" -C /opt/earshot-node --strip-components=1 --no-same-owner
}

# The running release stays until the new one is built.
install_program() {
  echo "Building Earshot. On a Pi this takes some minutes."
  rm -rf /opt/earshot.new /opt/earshot.old
  mkdir -p /opt/earshot.new
  tar -C "$source" --exclude=./node_modules --exclude=./dist --exclude=./.git --exclude=.env --mode=a+rX,go-w -cf - . |
    tar -C /opt/earshot.new --no-same-owner -xf -
  (cd /opt/earshot.new && node scripts/set-up.js && npm prune --omit=dev --ignore-scripts --no-audit --silent)
  [ ! -d /opt/earshot ] || mv /opt/earshot /opt/earshot.old
  mv /opt/earshot.new /opt/earshot
  rm -rf /opt/earshot.old
}

install_role() {
  local name=earshot-$1
  id "$name" >/dev/null 2>&1 ||
    useradd --system --user-group --home-dir "/var/lib/$name" --shell /usr/sbin/nologin "$name"
  [ "$1" != satellite ] || usermod -aG audio "$name"
  mkdir -p /etc/earshot
  install -d -m 750 -o "$name" -g "$name" "/etc/earshot/$1" "/var/lib/$name" "/var/cache/$name"
  install -m 644 "/opt/earshot/deploy/systemd/$name.service" /etc/systemd/system/
  cat >"/usr/local/sbin/$name" <<TEXT
#!/bin/sh
# Runs an Earshot command as the $1's service would.
cd / && exec runuser -u $name -- env PATH=$SERVICE_PATH \\
  XDG_STATE_HOME=/var/lib/$name XDG_CACHE_HOME=/var/cache/$name \\
  node /opt/earshot/bin/earshot.js --profile /etc/earshot/$1 "\$@"
TEXT
  chmod 755 "/usr/local/sbin/$name"
}

# Writes stdin to a file of a role's profile. The role's user does it, because it could have put a link there.
put() {
  # shellcheck disable=SC2016
  runuser -u "earshot-$1" -- sh -c 'umask 077; cat >"$1.new" && mv --backup=numbered "$1.new" "$1"' sh "/etc/earshot/$1/$2"
}

open_hub() {
  local folder=/etc/earshot/hub
  ! grep -q '^mqtt.tls.certificate:' $folder/profile.yml || return 0
  ! grep -Eq '^(mqtt|http)[.:]' $folder/profile.yml ||
    fail "$folder/profile.yml has network settings of its own. Open it by hand: see docs/security.md."
  install_packages openssl
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 36500 -subj /CN=Earshot \
    -addext "subjectAltName=DNS:$(hostname -s).local" -keyout "$scratch/key" -out "$scratch/certificate" 2>/dev/null
  put hub key.pem <"$scratch/key"
  put hub certificate.pem <"$scratch/certificate"
  for secret in mqtt-password http-password; do openssl rand -hex 12 | put hub $secret; done
  runuser -u earshot-hub -- tee -a $folder/profile.yml >/dev/null <<'TEXT'

## The broker is open to other rooms, with TLS. This login is for the hub and your own programs.
mqtt.bind: 0.0.0.0
mqtt.username: hub
mqtt.password-file: mqtt-password
mqtt.tls.certificate: certificate.pem
mqtt.tls.key: key.pem

## The page is open to other machines. It asks for the password in this file.
http.bind: 0.0.0.0
http.password-file: http-password
TEXT
}

set_up_satellite() {
  local profile=/etc/earshot/satellite/profile.yml site
  site=$(hostname -s)
  [ -f $profile ] || put satellite profile.yml <<TEXT
# This satellite's settings. To use one, remove the "# " before it. docs/settings.md lists them all.

## Each satellite needs its own site id.
satellite.site: "$site"
# satellite.room: Kitchen

## "arecord -L" lists the microphones.
# audio.device: plughw:CARD=Device
TEXT
  # The hub of this machine has been opened, and so asks for a login.
  if [ -f /etc/earshot/hub/mqtt-password ] && ! grep -q username $profile; then
    site=$(earshot-satellite print-profile | node -p 'JSON.parse(fs.readFileSync(0)).satellite.site')
    earshot-hub credentials add "$site" 2> >(grep -v "^That is" >&2) >"$scratch/login"
    # shellcheck disable=SC2016
    node -p 'const { mqtt } = JSON.parse(fs.readFileSync(0));
      `\n## The login for the hub of this machine.\nmqtt.username: ${JSON.stringify(mqtt.username)}\nmqtt.password: "${mqtt.password}"`' <"$scratch/login" |
      runuser -u earshot-satellite -- tee -a $profile >/dev/null
  fi
}

# Without a network this says what is lost, and the role still runs.
fetch_models() {
  case $1 in
    hub) earshot-hub download-profile ;;
    worker) earshot-worker download-profile --no-text-to-speech ;;
  esac >/dev/null || echo "The $1 does not have all of its models yet." >&2
}

roles=() is_open=false settings=
while [ $# -gt 0 ]; do
  case $1 in
    hub | satellite | worker) roles+=("$1") ;;
    --open) is_open=true ;;
    --settings)
      [ $# -gt 1 ] || usage
      settings=$2
      shift
      ;;
    *) usage ;;
  esac
  shift
done
[ ${#roles[@]} -gt 0 ] || usage
wants() { [[ " ${roles[*]} " == *" $1 "* ]]; }
! $is_open || wants hub || usage
[ -z "$settings" ] || wants satellite || wants worker || usage
[ -z "$settings" ] || [ -s "$settings" ] || fail "$settings is missing or empty."
! wants worker || [ -n "$settings" ] || [ -f /etc/earshot/worker/profile.yml ] ||
  fail "A worker needs --settings with a file that sets mqtt.broker."
[ "$(id -u)" = 0 ] || fail "Run this with sudo."
source=$(cd "$(dirname "$0")/.." && pwd)
[ -d "$source/packages" ] || fail "Run this from a clone of Earshot."

SERVICE_PATH=/opt/earshot-node/bin:/usr/local/bin:/usr/bin:/bin
export PATH=$SERVICE_PATH:/usr/local/sbin:/usr/sbin:/sbin
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Two runs at once could pair one's key with the other's certificate. The lock ends with the process, however that ends.
exec 9>/run/earshot-install.lock
flock -n 9 || { echo "Waiting for another install to end." && flock 9; }

install_node
! wants satellite || install_packages alsa-utils
! wants hub || install_packages espeak-ng
install_program
for role in "${roles[@]}"; do
  install_role "$role"
  [ "$role" = hub ] || [ -z "$settings" ] || cmp -s "$settings" "/etc/earshot/$role/profile.yml" ||
    put "$role" profile.yml <"$settings"
done
! wants hub || [ -f /etc/earshot/hub/profile.yml ] || earshot-hub init --no-download >/dev/null 2>"$scratch/log" ||
  fail "$(cat "$scratch/log")"
! $is_open || open_hub
[ ! -d /etc/earshot/satellite ] || set_up_satellite
for role in "${roles[@]}"; do fetch_models "$role"; done

for role in "${roles[@]}"; do systemctl --quiet enable "earshot-$role"; done
if [ -d /run/systemd/system ]; then
  systemctl daemon-reload
  # All roles of a machine run the same program, which has just been replaced.
  for role in hub worker satellite; do
    ! systemctl --quiet is-enabled "earshot-$role" 2>/dev/null || systemctl restart "earshot-$role" ||
      fail "The $role does not start. See why with: journalctl -u earshot-$role"
  done
fi
for role in "${roles[@]}"; do echo "The $role is installed. Its profile is /etc/earshot/$role."; done
if wants hub && [ -f /etc/earshot/hub/http-password ]; then
  echo "The page is at http://$(hostname -s).local:12101, and its password in /etc/earshot/hub/http-password."
  echo "For each room, run: sudo earshot-hub credentials add kitchen --yaml > kitchen.yml"
fi
