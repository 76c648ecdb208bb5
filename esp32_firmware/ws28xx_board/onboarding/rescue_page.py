"""The rescue network's page, as pieces of an HTTP response."""

_HEAD = b"""\r
Content-Type: text/html; charset=utf-8\r
Cache-Control: no-store\r
Connection: close\r
\r
<!doctype html><html lang=en><title>ws28xx: Wi-Fi</title>
<meta name=viewport content="width=device-width,initial-scale=1">
<link rel=icon href=data:,><style>
:root{color-scheme:light dark}
body{font:1.1rem/1.5 system-ui,sans-serif;max-width:24rem;margin:auto;padding:1rem}
h1{font-size:1.5rem;overflow-wrap:anywhere}
input,button{font:inherit;width:100%;box-sizing:border-box;padding:.6rem;margin:.2rem 0 1rem}
button{background:#0272ab;color:#fff;border:0;border-radius:2rem}
[role=alert]{border-left:.25rem solid #e5a000;padding-left:.75rem}
</style><h1>"""

_FORM = b"""<p>This light cannot join its Wi-Fi. Choose a 2.4&nbsp;GHz network for it.
Nothing else changes.<form method=post action=/>
<label>Network<input name=ssid list=near required autocapitalize=none autocorrect=off value=\""""

_AFTER_NETWORK = b""""></label>
<label>Password<input name=password type=password autocomplete=off></label>
<button>Join</button></form><datalist id=near>"""

# A page that reloaded itself would end in the browser's error page when all has gone well.
_TRYING = b"""<p>This can take a minute. When the rescue network disappears, the light has joined,
and Home Assistant will find it.<p>If it stays, join it again and <a href=/>see why</a>.<script>
setInterval(()=>fetch("/").then(it=>it.status==200&&location.replace("/"),()=>0),2000)</script>"""


def _escaped(text: str) -> bytes:
    return text.encode().replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b'"', b"&quot;")


def form(name: str, ssid: str, nearby: "list[str]", problem: str) -> "list[bytes]":
    alert = b"<p role=alert>" + _escaped(problem) + b"</p>" if problem else b""
    options = b"".join(b'<option value="' + _escaped(it) + b'">' for it in nearby)
    title = _escaped(name) + b"</h1>" + alert
    field = _escaped(ssid) + _AFTER_NETWORK + options + b"</datalist>"
    return [b"HTTP/1.1 200 OK", _HEAD, title, _FORM, field]


def trying(ssid: str) -> "list[bytes]":
    return [b"HTTP/1.1 202 Accepted", _HEAD, b"Joining " + _escaped(ssid) + b"</h1>", _TRYING]


def redirect(address: str) -> "list[bytes]":
    target = address.encode()
    return [b"HTTP/1.1 302 Found\r\nConnection: close\r\nLocation: http://" + target + b"/\r\n\r\n"]
