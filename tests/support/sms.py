"""A stand-in for SMS Gateway for Android in its local mode. It keeps every SMS, and lists the newest first."""

from datetime import UTC, datetime, timedelta, timezone
from hashlib import sha256

from tests.support.loopback import toml_table
from tests.support.service import Sent, Service

PASSWORD = "sms-s3cret-Zq7"
_PHONE_ZONE = timezone(timedelta(hours=5))


class SmsServer(Service):
    def __init__(self):
        super().__init__()
        self.env = {"LOGROBOT_SMS_PASSWORD": PASSWORD}
        self.longest_page = 500
        self._inbox = []

    def toml(self, **settings):
        return toml_table("[sms]", {"api_url": self.url} | settings)

    def say(self, text, *, sender="+79000000001", at=None, **fields):
        at = at or datetime.now(UTC)
        row = {
            "id": sha256(text.encode()).hexdigest()[:8],
            "type": "SMS",
            "sender": sender,
            "contentPreview": text,
            "createdAt": at.astimezone(_PHONE_ZONE).isoformat(timespec="milliseconds"),
        }
        with self.changed:
            self._inbox.append((at, row | fields))
            self._inbox.sort(key=lambda pair: pair[0], reverse=True)

    def refusal(self, status, request):
        return {"message": f"Failed for {request.headers['Authorization']}"}

    def answer(self, request):
        if not (login := request.authorization) or (login.username, login.password) != ("sms", PASSWORD):
            return 401, b""
        if (request.method, request.path) == ("POST", "/message"):
            self.sent += [Sent(number, request.json["textMessage"]["text"]) for number in request.json["phoneNumbers"]]
            return 202, {"id": str(len(self.sent)), "state": "Pending"}
        if request.path != "/inbox":
            return 404, b""
        since = datetime.fromisoformat(request.args.get("from", "1970-01-01T00:00:00Z"))
        rows = [row for at, row in self._inbox if at >= since][int(request.args.get("offset", 0)) :]
        return 200, rows[: min(int(request.args.get("limit", 50)), self.longest_page)]
