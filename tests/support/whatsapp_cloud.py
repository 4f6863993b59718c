"""A stand-in for Meta's WhatsApp Cloud API. It signs its batches, and posts them again until it gets a 200."""

import hmac
import json
from itertools import count

import httpx

from tests.support.loopback import toml_table
from tests.support.service import Sent, Service, seconds, uploaded

TOKEN = "EAAmadeUpCloudTokenZq7"
APP_SECRET = "made-up-app-secret-Zq7"
VERIFY_TOKEN = "made-up-verify-token-Zq7"
NUMBER_ID = "100"


def signature(body):
    return "sha256=" + hmac.new(APP_SECRET.encode(), body, "sha256").hexdigest()


class WhatsAppCloudServer(Service):
    def __init__(self):
        super().__init__()
        self.env = {
            "LOGROBOT_WHATSAPP_TOKEN": TOKEN,
            "LOGROBOT_WHATSAPP_APP_SECRET": APP_SECRET,
            "LOGROBOT_WHATSAPP_VERIFY_TOKEN": VERIFY_TOKEN,
        }
        self.pending = []  # the changes that have had no 200
        self.media = {}
        self.closed_windows = set()  # people to whom free text is refused
        self._numbers = count(1)

    def toml(self, port=None, **settings):
        """With the [web] section that the webhook needs."""
        own = {"phone_number_id": NUMBER_ID, "api_url": f"{self.url}/v26.0"} | settings
        return toml_table("[whatsapp_cloud]", own) + toml_table("[web]", {"port": port})

    def say(self, text="", *, sender="79000000001", at=None, file=None, **fields):
        """Queues a message for `deliver` and returns its id. `file` is (name, bytes). "RU.1" hides the number."""
        number = next(self._numbers)
        message = {"id": f"wamid.{number}", "timestamp": str(seconds(at)), "type": "text", "text": {"body": text}}
        message["from" if sender.isdecimal() else "from_user_id"] = sender
        if file:
            self.media[f"m{number}"] = file[1]
            del message["text"]
            message |= {"type": "document", "document": {"id": f"m{number}", "filename": file[0], "caption": text}}
        contact = {"profile": {"name": "Иван"}, "wa_id" if sender.isdecimal() else "user_id": sender}
        self.push({"contacts": [contact], "messages": [message | fields]})
        return message["id"]

    def push(self, value):
        self.pending.append({"field": "messages", "value": {"metadata": {"phone_number_id": NUMBER_ID}} | value})

    def deliver(self, robot):
        """Posts all that is pending as one batch and returns the status. `robot` is a base URL or a Flask client."""
        changes = list(self.pending)
        body = json.dumps({"object": "whatsapp_business_account", "entry": [{"id": "9", "changes": changes}]}).encode()
        headers = {"X-Hub-Signature-256": signature(body), "Content-Type": "application/json"}
        if isinstance(robot, str):
            answer = httpx.post(
                f"{robot}/webhooks/whatsapp", content=body, headers=headers, trust_env=False, timeout=30
            )
        else:
            answer = robot.post("/webhooks/whatsapp", data=body, headers=headers)
        if answer.status_code == 200:
            del self.pending[: len(changes)]
        return answer.status_code

    def refusal(self, status, request):
        return _error(status, 130429 if status == 429 else 2, f"Failed for {request.headers['Authorization']}")[1]

    def answer(self, request):
        if request.headers.get("Authorization") != f"Bearer {TOKEN}":
            return _error(401, 190, "Invalid OAuth access token")
        match request.path.split("/")[1:]:
            case ["files", name]:
                return 200, self.media[name]
            case ["v26.0", name] if name in self.media:
                return 200, {"url": f"{self.url}/files/{name}", "file_size": len(self.media[name])}
            case ["v26.0", "100"]:
                return 200, {"id": NUMBER_ID, "display_phone_number": "+7 900 000-00-00"}
            case ["v26.0", "100", "media"]:
                name = f"m{next(self._numbers)}"
                [self.media[name]] = uploaded(request).values()
                return 200, {"id": name}
            case ["v26.0", "100", "messages"]:
                return self._send(request.json)
        return _error(400, 100, "Unsupported request. Object with ID does not exist")

    def _send(self, body):
        if not body.get("to", "0").isdecimal():
            return _error(400, 131009, "Parameter value is not valid")
        sent = Sent(body.get("to") or body["recipient"], quoted=body.get("context", {}).get("message_id", ""))
        if template := body.get("template"):
            sent.template, sent.text = template["name"], template["components"][0]["parameters"][0]["text"]
        elif sent.to in self.closed_windows:
            return _error(400, 131047, "Re-engagement message")
        elif document := body.get("document"):
            sent.files = {document["filename"]: self.media[document["id"]]}
        else:
            sent.text = body["text"]["body"]
        self.sent.append(sent)
        return 200, {"messages": [{"id": f"wamid.{next(self._numbers)}"}]}


def _error(status, code, message):
    return status, {"error": {"message": message, "code": code}}
