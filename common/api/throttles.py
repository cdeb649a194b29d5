"""The API's rate limits for each user, or for each address that has no token."""

import logging
from typing import Any

from rest_framework.request import Request
from rest_framework.settings import api_settings
from rest_framework.throttling import UserRateThrottle

logger = logging.getLogger(__name__)


class Throttle(UserRateThrottle):
    def __init__(self) -> None:
        """The rate depends on the request, so it is looked up then."""

    def allow_request(self, request: Request, view: Any) -> bool:
        self.scope = view.operation.throttle or ("token" if request.auth else "public")
        self.rate = str(api_settings.DEFAULT_THROTTLE_RATES[self.scope])
        self.num_requests, self.duration = self.parse_rate(self.rate)
        try:
            return super().allow_request(request, view)
        except Exception as error:  # Whatever the cache's trouble, a filing must still get in.
            logger.warning("The API is not being throttled: %s", error)
            return True
