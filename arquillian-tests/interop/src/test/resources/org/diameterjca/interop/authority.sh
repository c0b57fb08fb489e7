#!/bin/sh
# Makes the tests' keys and certificates in the folder of this script.
set -eu
cd "$(dirname "$0")"

EC="-algorithm EC -pkeyopt ec_paramgen_curve:P-256"
RSA="-algorithm RSA -pkeyopt rsa_keygen_bits:2048"
CA="basicConstraints=critical,CA:true"

root() {
    openssl genpkey $EC -out "$1.key"
    openssl req -x509 -key "$1.key" -subj "/CN=$1" -days 3650 -out "$1.pem"
}

# issue FILE COMMON-NAME EXTENSIONS ISSUER DAYS KEY-OPTIONS
issue() {
    openssl genpkey $6 -out "$1.key"
    printf '%b\n' "$3" > "$1.ext"
    openssl req -new -key "$1.key" -subj "/CN=$2" |
        openssl x509 -req -CA "$4.pem" -CAkey "$4.key" -days "$5" -extfile "$1.ext" -out "$1.pem"
}

# host FILE NAME [ISSUER [DAYS [KEY-OPTIONS]]]
host() {
    issue "$1" "$2" "subjectAltName=DNS:$2" "${3:-ca}" "${4:-3650}" "${5:-$EC}"
}

# revoke LIST FILE...
revoke() {
    list=$1
    shift
    printf '[ca]\ndefault_ca=own\n[own]\ndatabase=%s.index\ndefault_md=sha256\nunique_subject=no\n' "$list" > ca.cnf
    : > "$list.index"
    for each in "$@"; do
        openssl ca -config ca.cnf -cert ca.pem -keyfile ca.key -revoke "$each.pem"
    done
    openssl ca -config ca.cnf -cert ca.pem -keyfile ca.key -gencrl -crldays 3650 -out "$list.crl"
}

root ca
root stranger
host aaa aaa.example.com
host aaa-rsa aaa.example.com ca 3650 "$RSA"
host nas nas.example.net
host wrong-name other.example.net
host wildcard '*.example.net'
host expired nas.example.net ca -1
host revoked nas.example.net
host unknown-ca nas.example.net stranger
issue common-name nas.example.net "basicConstraints=CA:false" ca 3650 "$EC"
issue hidden-name nas.example.net "subjectAltName=DNS:other.example.net" ca 3650 "$EC"
issue branch branch "$CA" ca 3650 "$EC"
host aaa-branch aaa.example.com branch
host nas-branch nas.example.net branch
revoke ca revoked branch
revoke later revoked nas

openssl genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048 -out dh.pem
openssl pkey -in aaa.key -traditional -out aaa.old.key
openssl pkey -in aaa-rsa.key -traditional -out aaa-rsa.old.key
openssl pkcs8 -topk8 -in aaa.key -passout pass:hush -out aaa.encrypted.key
openssl pkey -in aaa-rsa.key -traditional -aes128 -passout pass:hush -out aaa-rsa.old-encrypted.key
openssl pkcs12 -export -in aaa.pem -inkey aaa.key -certfile ca.pem -passout pass:hush -out aaa.p12
openssl x509 -in aaa.pem -outform DER -out aaa.der
openssl x509 -in ca.pem -outform DER -out ca.der
openssl crl -in ca.crl -outform DER -out ca.der.crl
openssl x509 -in aaa.pem -text | cat aaa.key - > aaa.both.pem
cat branch.pem aaa-branch.pem > aaa-branch.reversed.pem
