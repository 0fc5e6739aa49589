"""The syntax of programs: comments, strings with escapes, and arrays."""
import re

# Stands for a line break inside one statement, so that the lines can still be counted. It counts as a blank.
FOLD = "\x1e"

STRING = r'''(?:b?"(?:[^"\\\n]|\\.)*"|b?'(?:[^'\\\n]|\\.)*')'''
ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{1,2}|[0-3]?[0-7]{1,2}|.)|(.)")
NAMED_ESCAPES = dict(zip("abtnvfr", range(7, 14)))
SYNTAX = re.compile("|".join([
    r"(?P<comment>(?<=\s)/\* .{1,8} \*/$",  # Wireshark's column of text, which may hold */ itself
    r"/\*(?s:.*?)\*/",
    r"(?<!:)//.*",
    r"^[ \t]*#.*",
    r"#(?!\d).*)",  # a log may say "frame #12"
    rf"(?P<strings>(?<!\w){STRING}(?:(?:\s|\\\n)*{STRING})*)",
]), re.MULTILINE)
BRACKETED_LINES = re.compile("|".join(
    rf"\{pair[0]}(?=\s*(?:0x|[0-9a-fA-F]{{2}}))[^][(){{}}\"']*\{pair[1]}" for pair in ("{}", "[]", "()")))


def unescape(string: str) -> bytes:
    octets = bytearray()
    for escape, plain in ESCAPE.findall(string.removeprefix("b")[1:-1]):
        if escape[1:] and escape[0] == "x":
            octets.append(int(escape[1:], 16))
        elif escape and escape[0] in "01234567":
            octets.append(int(escape, 8))
        else:
            octets += bytes([NAMED_ESCAPES[escape]]) if escape in NAMED_ESCAPES else (escape or plain).encode()
    return bytes(octets)


def rewrite_strings(text: str) -> str:
    """A backslash ties two strings together. Without one, they may as well be two messages."""
    if not re.search(r"""\\(x[0-9a-fA-F]|[0-3][0-7]{2})|^b?["']\\b""", text):
        return text
    digits = re.sub(STRING, lambda string: unescape(string[0]).hex(" ") + " ", text.replace("\\\n", FOLD))
    return f'"{digits}"'


def rewrite(found: re.Match[str]) -> str:
    if found["strings"]:
        return rewrite_strings(found[0])
    return " " + "\n" * found[0].count("\n")


def simplify(text: str) -> list[str]:
    """Drops the comments, turns escapes into hex, and makes one line of each array."""
    text = SYNTAX.sub(rewrite, text)
    text = re.sub(r"\\[ \t]*\n", FOLD, text).replace("\\x", " 0x")
    return BRACKETED_LINES.sub(lambda array: array[0].replace("\n", FOLD), text).split("\n")
