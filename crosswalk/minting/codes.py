"""Findings about minting."""

from crosswalk.findings import Code

NO_CREDENTIALS = Code(
    "no-credentials",
    "error",
    "There is no repository ID or no password to log in to DataCite with.",
    "Set DATACITE_USER and DATACITE_PASSWORD.",
)
BAD_CREDENTIALS = Code(
    "bad-credentials",
    "error",
    "DataCite refused the login, so the run stopped.",
    "Check DATACITE_USER and DATACITE_PASSWORD. Test and production have different accounts.",
)
BAD_JOURNAL = Code(
    "bad-journal",
    "error",
    "The mint journal cannot be read or written, or is of a newer format.",
    "Repair it or restore it from a backup: with a new journal, records get second DOIs.",
)
JOURNAL_IN_USE = Code(
    "journal-in-use",
    "error",
    "Another run holds the mint journal.",
    "Try again when it has ended.",
)
SAME_IDENTITY = Code(
    "same-identity",
    "error",
    "Two records of one run have the same DOI or key, or have no key and the same content.",
    "Remove one, or give each a key of its own with --key-field FIELD.",
)
UNCLEAR_IDENTITY = Code(
    "unclear-identity",
    "error",
    "A record may or may not be a dataset that already has a DOI, so nothing was sent.",
    "Give records keys, with --key-field FIELD or --set key=VALUE.",
)
ALREADY_MINTED = Code(
    "already-minted",
    "error",
    "The journal has a DOI for the record, and --prefix or the record asks for another.",
    "Leave out --prefix or --doi to keep the DOI that it has.",
)
TAKEN_AS_CORRECTION = Code(
    "taken-as-correction",
    "warning",
    "A file without a key changed a little, and keeps the DOI that it had.",
    "Give it a key with --set key=VALUE, so that this need not be inferred.",
)
NOT_MINTABLE = Code(
    "not-mintable",
    "error",
    "A record is valid, but its DOI, its landing page or a (:tba) keeps it from being sent.",
    "Correct what the finding names.",
)
DOI_TAKEN = Code(
    "doi-taken",
    "error",
    "The DOI exists, and the journal does not show it to be this record's. It was left as it is.",
    "Check the DOI. To overwrite its metadata, give --update.",
)
PUBLIC_CHANGE = Code(
    "public-change",
    "error",
    "The DOI has left draft, and the change to it was not asked for explicitly.",
    "Give --update to make the change.",
)
DOI_FORBIDDEN = Code(
    "doi-forbidden",
    "error",
    "DataCite answered 403: the prefix or the DOI is another account's.",
    "Check the prefix. Test and production have different ones.",
)
DOI_REFUSED = Code(
    "doi-refused",
    "error",
    "DataCite refused the request.",
    "Correct what it names, and run again.",
)
UNEXPECTED_REPLY = Code(
    "unexpected-reply",
    "error",
    "The reply was a redirect, or was not DataCite's JSON about this DOI.",
    "Check --api-url and any proxy, and run again with the same journal.",
)
WRONG_STATE = Code(
    "wrong-state",
    "error",
    "DataCite accepted the request, but the DOI is not in the state that was asked for.",
    "Look at the DOI in DataCite Fabrica, and run again with the same journal.",
)
SERVICE_UNAVAILABLE = Code(
    "service-unavailable",
    "error",
    "Every attempt at a request ended in 429, a server error or a lost connection.",
    "Run again later with the same journal.",
)
NOT_SENT = Code(
    "not-sent",
    "error",
    "The run stopped before it came to this record.",
    "Run again with the same journal.",
)
