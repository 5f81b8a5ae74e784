"""X.509 certificates: reading the ones that admins bring, and making our own for OPC UA."""

import socket
from datetime import timedelta

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.utils import timezone
from django.utils.translation import gettext as _

from sizing import InvalidInput

PEM, DER = serialization.Encoding.PEM, serialization.Encoding.DER
VALID_FOR = timedelta(days=3650)


def as_pem(content: bytes, field: str = "") -> str:
    """From PEM, which may hold several, or DER."""
    try:
        if b"-----BEGIN" in content:
            found = x509.load_pem_x509_certificates(content)
        else:
            found = [x509.load_der_x509_certificate(content)]
    except (ValueError, x509.InvalidVersion):
        raise InvalidInput({field: _("This is no certificate in PEM or DER form.")}) from None
    return "".join(each.public_bytes(PEM).decode() for each in found)


def load(pem: str) -> x509.Certificate:
    return x509.load_pem_x509_certificate(pem.encode())


def as_der(pem: str) -> bytes:
    return load(pem).public_bytes(DER)


def describe(pem: str) -> dict[str, object] | None:
    """Most OPC UA servers show a SHA-1 thumbprint."""
    if not pem:
        return None
    certificate = load(pem)
    return {
        "subject": certificate.subject.rfc4514_string(),
        "until": certificate.not_valid_after_utc,
        "sha1": certificate.fingerprint(hashes.SHA1()).hex(" ").upper(),
        "sha256": fingerprint(pem),
    }


def fingerprint(pem: str) -> str:
    return load(pem).fingerprint(hashes.SHA256()).hex(" ").upper()


def application_uri(pem: str) -> str | None:
    """A server expects a client to call itself what its certificate does."""
    for extension in load(pem).extensions:
        if isinstance(extension.value, x509.SubjectAlternativeName):
            return next(iter(extension.value.get_values_for_type(x509.UniformResourceIdentifier)), None)
    return None


def key_for(pem: str, content: bytes) -> str:
    """The private key as PEM, if it is this certificate's."""
    read = serialization.load_pem_private_key if b"-----BEGIN" in content else serialization.load_der_private_key
    try:
        key = read(content, None)
    except (ValueError, TypeError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, rsa.RSAPrivateKey) or key.public_key() != load(pem).public_key():
        raise InvalidInput({"private_key": _("Give the RSA key of this certificate, without a passphrase.")})
    return _key_pem(key)


def make_identity(client_id: str) -> tuple[str, str]:
    """A self-signed application certificate and its key."""
    key, now = rsa.generate_private_key(65537, 2048), timezone.now()
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, client_id)])
    host = socket.gethostname().encode("ascii", "ignore").decode() or "localhost"
    names = [x509.UniformResourceIdentifier(f"urn:guidelife:{client_id}"), x509.DNSName(host)]
    usage = x509.KeyUsage(
        digital_signature=True, content_commitment=True, key_encipherment=True, data_encipherment=True,
        key_cert_sign=True, key_agreement=False, crl_sign=False, encipher_only=False, decipher_only=False,
    )  # fmt: skip
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + VALID_FOR)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.CLIENT_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    return certificate.public_bytes(PEM).decode(), _key_pem(key)


def _key_pem(key: rsa.RSAPrivateKey) -> str:
    return key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()).decode()
