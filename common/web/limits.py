"""Refuses a request that is too large, or of unknown length, before any of it is read."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from common.web.bodies import lacks_length


class SizeLimitMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if lacks_length(request.META):
            words = "The request was not read in full. Send it again, with a Content-Length."
            return HttpResponse(words, status=411, content_type="text/plain; charset=utf-8")
        length, most = request.headers.get("Content-Length", ""), settings.MAX_REQUEST_MEGABYTES
        if not (length.isdecimal() and int(length) > most * 2**20):
            return None
        words = f"One upload is limited to {most} MB. Go back and send the files a few at a time."
        return HttpResponse(words, status=413, content_type="text/plain; charset=utf-8")
