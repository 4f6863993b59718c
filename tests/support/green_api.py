"""A stand-in for GREEN-API. A notification repeats until it is deleted, and the journal outlives the queue."""

from itertools import count

from tests.support.loopback import toml_table
from tests.support.service import Sent, Service, seconds, uploaded

TOKEN = "made0up0green0token0Zq7"


class GreenApiServer(Service):
    def __init__(self, instance="1100000001", *, pace=0.01):
        """`pace` scales the time for which an empty queue holds a request: the real one's, 5 s at least, is 1."""
        super().__init__()
        self.env = {"LOGROBOT_GREEN_API_TOKEN": TOKEN}
        self.instance = instance
        self.pace = pace
        self.queue = []  # clear it to play a day of downtime
        self.journal = []
        self.files = {}
        self.state = "authorized"
        self.settings = {"webhookUrl": "", "incomingWebhook": "yes"}
        self._numbers = count(1)

    def toml(self, **settings):
        return toml_table("[[green_api]]", {"instance": self.instance, "api_url": self.url} | settings)

    def say(self, text="", *, sender="79000000001@c.us", chat=None, at=None, file=None, data=None):
        """Returns the message's id. `file` is (name, bytes); `data` replaces the whole of `messageData`."""
        message_id = f"3EB0{next(self._numbers):04X}"
        form, part, fields = "textMessage", "textMessageData", {"textMessage": text}
        if file:
            self.files[message_id] = file[1]
            fields = {"downloadUrl": f"{self.url}/files/{message_id}", "fileName": file[0], "caption": text}
            form, part = "documentMessage", "fileMessageData"
        both = {"timestamp": seconds(at), "idMessage": message_id}
        person = {"chatId": chat or sender, "senderName": "Иван"}
        if not data:
            self.journal.insert(
                0, {"type": "incoming", "typeMessage": form, "senderId": sender} | both | person | fields
            )
        content = {
            "senderData": person | {"sender": sender},
            "messageData": data or {"typeMessage": form, part: fields},
        }
        self.push({"typeWebhook": "incomingMessageReceived"} | both | content)
        return message_id

    def push(self, body):
        with self.changed:
            self.queue.append({"receiptId": next(self._numbers), "body": body})
            self.changed.notify_all()

    def answer(self, request):
        match request.path.split("/")[1:]:
            case ["files", name]:
                return (200, self.files[name]) if name in self.files else (404, b"NoSuchKey")
            case [instance, method, token, *rest] if (instance, token) == (f"waInstance{self.instance}", TOKEN):
                return self._call(method, request, *rest)
        return 401, b""

    def _call(self, method, request, receipt=None):
        match request.method, method:
            case "GET", "receiveNotification":
                if not 5 <= (held := int(request.args.get("receiveTimeout", 5))) <= 60:
                    return 400, {"message": "Validation failed"}
                self.hold(lambda: self.queue, held * self.pace)
                return 200, self.queue[0] if self.queue else None
            case "DELETE", "deleteNotification":
                found = [one for one in self.queue if one["receiptId"] == int(receipt)]
                self.queue[:] = [one for one in self.queue if one not in found]
                return 200, {"result": bool(found)}
            case "GET", "lastIncomingMessages":
                since = seconds(None) - 60 * int(request.args.get("minutes", 1440))
                return 200, [entry for entry in self.journal if entry["timestamp"] >= since]
            case "GET", "getStateInstance":
                return 200, {"stateInstance": self.state}
            case "GET", "getSettings":
                return 200, self.settings
            case "POST", "downloadFile":
                return 200, {"downloadUrl": f"{self.url}/files/{request.json['idMessage']}"}
            case "POST", "sendMessage":
                body = request.json
                return self._sent(Sent(body["chatId"], body["message"], body.get("quotedMessageId", "")))
            case "POST", "sendFileByUpload":
                return self._sent(Sent(request.form["chatId"], files=uploaded(request)))
        return 404, b""

    def _sent(self, message):
        self.sent.append(message)
        return 200, {"idMessage": f"BAE5{next(self._numbers):04X}"}
