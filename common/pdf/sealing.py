"""Sealing a PDF with a certificate, so that a reader shows any later change to it."""

from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

from common.pdf.unlocked import made_unlocked
from common.refusals import Refused


@made_unlocked
def seal(pdf: bytes, certificate: Path, password: str, *, reason: str, place: str) -> bytes:
    """Sign a PDF with a PKCS #12 certificate file, which holds the key and its chain."""
    # Imported here because it takes half a second, and few requests seal.
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    try:
        signer = signers.SimpleSigner.load_pkcs12_data(
            certificate.read_bytes(), other_certs=(), passphrase=password.encode() or None
        )
    except (OSError, ValueError):
        raise Refused(
            f"The sealing certificate {certificate.name} cannot be opened. Ask the site's "
            "operator to check the file and its password."
        ) from None
    if (
        not signer.signing_cert.not_valid_before
        <= datetime.now(UTC)
        <= (signer.signing_cert.not_valid_after)
    ):
        raise Refused(
            f"The sealing certificate {certificate.name} has expired or is not yet valid. Ask the "
            "site's operator to renew it."
        )
    details = signers.PdfSignatureMetadata(
        field_name="Seal",
        reason=reason,
        location=place,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    # The seal's field has no tag, which PDF/UA allows only off the page.
    unseen = fields.InvisSigSettings(box_out_of_bounds=True)
    sealed = signers.sign_pdf(
        IncrementalPdfFileWriter(BytesIO(pdf)),
        details,
        signer=signer,
        new_field_spec=fields.SigFieldSpec("Seal", invis_sig_settings=unseen),
    )
    return bytes(sealed.getvalue())
