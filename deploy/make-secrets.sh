#!/bin/sh
# Makes what a cluster needs to leave loopback: an API token, a database password, and a certificate for its nodes.
# Usage: deploy/make-secrets.sh DIR
set -eu
folder=${1:?Name a new folder for the secrets.}

# Only you can enter the folder. The files in it are readable, so that a container's user can read those it is given.
mkdir -m 700 "$folder"
cd "$folder"
mkdir tls
printf %s "$(openssl rand -hex 32)" >token
printf %s "$(openssl rand -hex 32)" >password

key="-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
openssl req -x509 $key -days 3650 -subj "/CN=HenCluster authority" -keyout ca.key -out tls/ca.crt 2>/dev/null
openssl req -x509 $key -days 825 -subj "/CN=HenCluster node" -keyout tls/tls.key -out tls/tls.crt \
  -CA tls/ca.crt -CAkey ca.key \
  -addext "basicConstraints=critical,CA:FALSE" \
  -addext "extendedKeyUsage=serverAuth,clientAuth" \
  -addext "subjectAltName=DNS:hen,DNS:localhost,IP:127.0.0.1" 2>/dev/null
chmod -R a+rX tls token
echo "The secrets are in $folder. The nodes' certificate lasts 825 days; ca.key can sign the next."
