"""The settings of the API. docs/api.md lists the variables."""

from config import variables
from config.settings.environment import PROXIES


def _rate(name: str, default: str) -> str:
    pattern, wanted = "[0-9]+/[smhd][a-z]*", "a number per second, minute, hour or day"
    return variables.matching(name, default, pattern, f"{wanted}, like {default}")


API_APPS = ["accounts.tokens", "common.api", "drf_spectacular"]

# How a request names a row of these models. Any other is named by its id.
API_NATURAL_KEYS = {
    "accounts.Commission": "slug",
    "accounts.Utility": "slug",
    "accounts.Division": "name",
    "dockets.Entry": "number",
}

REST_FRAMEWORK = {
    # No session: a cookie never acts through the API, so no other site can make it.
    "DEFAULT_AUTHENTICATION_CLASSES": ["accounts.tokens.authentication.BearerToken"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "common.api.negotiation.AlwaysJson",
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "common.api.schema.OperationSchema",
    "DEFAULT_THROTTLE_CLASSES": ["common.api.throttles.Throttle"],
    "DEFAULT_THROTTLE_RATES": {
        "public": _rate("TRUEUP_API_ANONYMOUS_RATE", "600/minute"),
        "token": _rate("TRUEUP_API_TOKEN_RATE", "1200/minute"),
        "act": _rate("TRUEUP_API_ACT_RATE", "120/minute"),
        "export": _rate("TRUEUP_API_EXPORT_RATE", "20/hour"),
    },
    "EXCEPTION_HANDLER": "common.api.errors.error_response",
    # Left unset, the framework would believe any X-Forwarded-For that a client sends.
    "NUM_PROXIES": PROXIES,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Trueup",
    "DESCRIPTION": "Read a utility commission's public record. With a token, file and act on it.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "POSTPROCESSING_HOOKS": ["common.api.schema.share_errors"],
    "SCHEMA_COERCE_PATH_PK_SUFFIX": False,
    "SORT_OPERATIONS": False,
    "SORT_OPERATION_PARAMETERS": False,
}
