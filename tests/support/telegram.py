"""A stand-in for the Telegram Bot API. It discards updates below the offset, and holds long polls."""

import json
from itertools import count

from tests.support.loopback import toml_table
from tests.support.service import Sent, Service, seconds, uploaded

TOKEN = "700001:AAE-made-up_telegram-token-Zq7"
BOT = {"id": 700001, "is_bot": True, "first_name": "Robot", "username": "club_robot"}


class TelegramServer(Service):
    def __init__(self):
        super().__init__()
        self.env = {"LOGROBOT_TELEGRAM_TOKEN": TOKEN}
        self.updates = []  # not yet confirmed
        self.next_update_id = 5000  # set it lower to play the restart after a quiet week
        self.retry_after = 1  # seconds, in a 429
        self.webhook_url = ""
        self.migrated = {}  # a group's old id to its new one
        self._message_ids = count(1)
        self._known = set()
        self._files = {}

    def toml(self, **settings):
        return toml_table("[telegram]", {"api_url": self.url} | settings)

    def say(self, text="", *, sender=1001, chat=None, at=None, file=None, forwarded_from=None, **fields):
        """Returns the message. A negative `chat` is a group; `file` is (name, bytes), `forwarded_from` (id, time)."""
        message = {
            "message_id": next(self._message_ids),
            "date": seconds(at),
            "from": _user(sender),
            "chat": {"id": chat or sender, "type": "supergroup" if chat and chat < 0 else "private"},
        }
        if text:
            message["caption" if file or "photo" in fields else "text"] = text
        if file:
            file_id = f"file{message['message_id']}"
            self._files[file_id] = file[1]
            message["document"] = _file(file_id) | {"file_name": file[0], "file_size": len(file[1])}
        if forwarded_from:
            author, written_at = forwarded_from
            message["forward_origin"] = {"type": "user", "sender_user": _user(author), "date": seconds(written_at)}
        message |= fields
        self._known.add(message["message_id"])
        self.push({"message": message})
        return message

    def edit(self, message, text, *, at=None):
        self.push({"edited_message": message | {"text": text, "edit_date": seconds(at)}})

    def push(self, update):
        with self.changed:
            self.updates.append({"update_id": self.next_update_id} | update)
            self.next_update_id += 1
            self.changed.notify_all()

    def refusal(self, status, request):
        body = _error(status, f"Scripted failure of {request.path}")[1]
        return body | ({"parameters": {"retry_after": self.retry_after}} if status == 429 else {})

    def answer(self, request):
        base, _, name = request.path.rpartition("/")
        if base == f"/file/bot{TOKEN}/documents":
            return 200, self._files[name]
        if base != f"/bot{TOKEN}":
            return _error(401, "Unauthorized")
        match name:
            case "getMe":
                return _ok(BOT)
            case "getWebhookInfo":
                return _ok({"url": self.webhook_url, "has_custom_certificate": False, "pending_update_count": 0})
            case "getUpdates":
                return self._get_updates(request.form)
            case "getFile":
                file_id = request.form["file_id"]
                if len(self._files[file_id]) > 20_000_000:
                    return _error(400, "Bad Request: file is too big")
                return _ok(_file(file_id) | {"file_path": f"documents/{file_id}"})
            case "sendMessage" | "sendDocument":
                return self._send(request.form, uploaded(request))
        return _error(404, "Not Found")

    def _get_updates(self, form):
        if self.webhook_url:
            return _error(409, "Conflict: can't use getUpdates method while webhook is active")
        self.updates[:] = [update for update in self.updates if update["update_id"] >= int(form.get("offset", 0))]
        self.hold(lambda: self.updates, float(form.get("timeout", 0)))
        return _ok(self.updates[: int(form.get("limit", 100))])

    def _send(self, form, files):
        chat, text, quote = form["chat_id"], form.get("text", ""), json.loads(form.get("reply_parameters", "{}"))
        if chat in self.migrated:
            return 400, {"ok": False, "parameters": {"migrate_to_chat_id": self.migrated[chat]}}
        if not files and not 0 < len(text.strip().encode("utf-16-le")) <= 2 * 4096:
            return _error(400, "Bad Request: message is empty or too long")
        found = quote.get("message_id") in self._known
        if quote and not found and not quote.get("allow_sending_without_reply"):
            return _error(400, "Bad Request: message to be replied not found")
        self.sent.append(Sent(chat, text, str(quote["message_id"]) if found else "", files))
        return _ok({"message_id": next(self._message_ids), "date": seconds(None), "chat": {"id": 1, "type": "private"}})


def _user(number):
    return {"id": number, "is_bot": False, "first_name": "Иван"}


def _file(file_id):
    return {"file_id": file_id, "file_unique_id": file_id}


def _ok(result):
    return 200, {"ok": True, "result": result}


def _error(status, description):
    return status, {"ok": False, "error_code": status, "description": description}
