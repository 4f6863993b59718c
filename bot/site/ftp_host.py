"""A connection to an FTP or FTPS host."""

import ftplib
import io
import socket
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from config.decoding import decode
from config.errors import UserError
from config.publish_settings import Ftp
from config.settings import secret

# ftplib dies on a reply that is not in its encoding, and hosts greet in Windows-1251. Latin-1 passes any bytes.
_WIRE = "latin-1"


class _Ftps(ftplib.FTP_TLS):
    """Resumes the TLS session on each data connection, which vsftpd, ProFTPD and FileZilla Server demand."""

    def ntransfercmd(self, cmd: str, rest: int | str | None = None) -> tuple[socket.socket, int | None]:
        connection, size = ftplib.FTP.ntransfercmd(self, cmd, rest)
        assert isinstance(self.sock, ssl.SSLSocket)
        return self.context.wrap_socket(connection, server_hostname=self.host, session=self.sock.session), size


class Host:
    """Paths start from the site's folder on the host."""

    def __init__(self, client: ftplib.FTP) -> None:
        self._client = client
        self._folders = {""}

    def store(self, path: str, content: bytes) -> None:
        """Under another name first, so that no visitor gets half a file."""
        name = _wire(path)
        self._make_folder(name.rpartition("/")[0])
        self._client.storbinary(f"STOR {name}.part", io.BytesIO(content))
        try:
            self._client.rename(f"{name}.part", name)
        except ftplib.error_perm:
            if self.has(path) is False:
                raise
            # Hosts on Windows rename nothing over a file. Deleting it first would lose it where renaming is barred.
            self.remove(f"{path}.old")
            self._client.rename(name, f"{name}.old")
            self._client.rename(f"{name}.part", name)
            self.remove(f"{path}.old")

    def has(self, path: str) -> bool | None:
        """None if the host cannot tell."""
        try:
            self._client.voidcmd("TYPE I")
            self._client.size(_wire(path))
        except ftplib.error_perm as error:
            return False if str(error).startswith("550") else None
        return True

    def remove(self, path: str) -> None:
        """With whatever a broken transfer left of it."""
        for name in (f"{path}.part", path):
            try:
                self._client.delete(_wire(name))
            except ftplib.error_perm:
                if self.has(name):
                    raise

    def remove_if_empty(self, folder: str) -> None:
        with suppress(ftplib.error_perm):
            self._client.rmd(_wire(folder))

    def _make_folder(self, folder: str) -> None:
        if folder not in self._folders:
            self._make_folder(folder.rpartition("/")[0])
            with suppress(ftplib.error_perm):  # it exists, or else the transfer will say what is wrong
                self._client.mkd(folder)
            self._folders.add(folder)


@contextmanager
def connected(home: Path, ftp: Ftp) -> Iterator[Host]:
    """Signed in and in the site's folder. Whatever fails within becomes a `UserError`."""
    password = secret(ftp.password_env)
    client = _Ftps(context=_trust(home, ftp), encoding=_WIRE) if ftp.security == "tls" else ftplib.FTP(encoding=_WIRE)
    try:
        with closing(client):
            client.connect(ftp.host, ftp.port, ftp.timeout_seconds)
            _sign_in(client, ftp, password)
            _enter(client, _wire(ftp.folder))
            yield Host(client)
            with suppress(*ftplib.all_errors):
                client.quit()
    except ssl.SSLCertVerificationError as error:
        raise UserError("site.ftp_certificate", host=ftp.host, error=error.verify_message) from None
    except TimeoutError:
        raise UserError("site.ftp_silent", host=ftp.host, seconds=ftp.timeout_seconds) from None
    except EOFError:
        raise UserError("site.ftp_dropped", host=ftp.host) from None
    except (ftplib.Error, OSError, ValueError) as error:
        raise UserError("site.ftp_failed", host=ftp.host, words=_words(error, password)) from None


def _trust(home: Path, ftp: Ftp) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=home / ftp.ca_file if ftp.ca_file else None)
    except OSError as error:
        raise UserError("site.ftp_ca_file", path=ftp.ca_file, error=str(error)) from error


def _sign_in(client: ftplib.FTP, ftp: Ftp, password: str) -> None:
    if isinstance(client, _Ftps):
        try:
            client.auth()
        except ftplib.error_perm as error:
            raise UserError("site.ftp_no_tls", host=ftp.host, words=_words(error, password)) from None
    try:
        client.login(_wire(ftp.user), _wire(password))
    except ftplib.error_perm as error:
        words = _words(error, password)
        raise UserError("site.ftp_no_entry", host=ftp.host, words=words, variable=ftp.password_env) from None
    if isinstance(client, _Ftps):
        client.prot_p()


def _enter(client: ftplib.FTP, folder: str) -> None:
    """Makes the last folder of the path if it is missing. If more is missing, the path is mistyped."""
    if folder:
        try:
            client.cwd(folder)
        except ftplib.error_perm:
            client.mkd(folder)
            client.cwd(folder)


def _wire(text: str) -> str:
    return text.encode("utf-8").decode(_WIRE)


def _words(error: Exception, password: str) -> str:
    words = decode(str(error).encode(_WIRE, "replace")) if isinstance(error, ftplib.Error) else str(error)
    return words.replace(password, "***")
