//! Certificates of every kind that the tests show or trust.

use std::process::Command;

use crate::attached::output_of;
use crate::support::Place;

const AUTHORITY: &str = "
[ca]
default_ca = main
[main]
database = index
crlnumber = number
default_md = sha256
default_crl_days = 2
certificate = ca.crt
private_key = ca.key
";

/// Every server's certificate is for the name `db.test`, which is never looked up.
const SCRIPT: &str = r#"
set -e
umask 077
key() { openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out $1.key; }
self_signed() { openssl req -x509 -key $1.key -subj /CN=$2 -out $1.crt $3; }
# The file, its key, its name, its issuer, and options. With no extensions it is of version 1.
issue() {
    openssl req -new -key $2.key -subj /CN=$3 |
        openssl x509 -req -CA $4.crt -CAkey $4.key -out $1.crt $5
}

for name in ca other middle server carl; do key $name; done
openssl genpkey -algorithm RSA -out own.key
self_signed ca authority
self_signed other authority
self_signed own db.test -sha384

echo 'subjectAltName=DNS:db.test,DNS:*.wild.test' > names
echo 'basicConstraints=CA:TRUE' > signs
issue middle middle middle ca '-extfile signs'
issue server server ignored.test ca '-extfile names'
issue expired server db.test ca '-extfile names -days -1'
issue chained server db.test middle '-extfile names'
issue old server db.test ca
issue old-chained server db.test middle
issue carl carl carl ca
cat middle.crt >> chained.crt
cat middle.crt >> old-chained.crt
cat ca.crt middle.crt > both.crt

openssl pkey -in carl.key -aes128 -passout pass:phrase -out locked.key
openssl pkey -in carl.key -outform DER -out der.key
cp carl.key open.key
chmod 644 open.key

: > index
echo 01 > number
openssl ca -config authority -gencrl -out empty.crl
openssl ca -config authority -revoke server.crt
openssl ca -config authority -gencrl -out revoked.crl
mkdir lists
cp revoked.crl lists
openssl rehash lists
"#;

/// Makes them all in a folder.
pub fn make(place: &Place) {
    std::fs::write(place.path().join("authority"), AUTHORITY).unwrap();
    output_of(
        Command::new("sh")
            .args(["-c", SCRIPT])
            .current_dir(place.path()),
    );
}
